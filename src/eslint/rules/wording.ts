import type { Dropped } from "../flow/findings.js";
import { expectedAt } from "../state.js";
import { calledName, focusOf, type Node } from "../syntax.js";

// The parts of messages that several rules share.

const ways: Record<string, string> = {
  ReturnStatement: "the return",
  ThrowStatement: "the throw",
  AwaitExpression: "a rejection of the await",
  ForOfStatement: "a rejection of the await",
  AssignmentExpression: "the assignment",
  VariableDeclarator: "the assignment",
};

export function describeDrop({ state, lostAt }: Dropped): string {
  const where = lostAt
    ? ` by ${ways[lostAt.type] ?? "a rejection of the promise"} on line ${lostAt.loc.start.line}`
    : "";
  return `This chain is dropped${where} before it is whole: ${expectedAt(state)}`;
}

/** "where() on line 3". */
export function describeCall(node: Node): string {
  const isNamed = node.type === "CallExpression" || node.type === "MemberExpression";
  const name = isNamed ? calledName(node) : undefined;
  const line = focusOf(node).loc.start.line;
  return name ? `${asWritten(name, node)} on line ${line}` : `line ${line}`;
}

/** "where()", or "not" for a property that is read. */
export function asWritten(name: string, node: Node): string {
  return node.type === "MemberExpression" ? name : `${name}()`;
}
