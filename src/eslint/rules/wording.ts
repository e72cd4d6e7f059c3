import type { Dropped } from "../flow/subject.js";
import { expectedAt } from "../state.js";
import { calledName, focusOf, type Node } from "../syntax.js";

// The parts of messages that several rules share.

export const unfinished = "This chain is dropped{{where}} before it is whole: {{expected}}";

export function unfinishedData({ state, lostAt }: Dropped): Record<string, string> {
  const how = lostAt?.type === "ReturnStatement" ? "return" : "assignment";
  const where = lostAt ? ` by the ${how} on line ${lostAt.loc.start.line}` : "";
  return { where, expected: expectedAt(state) };
}

/** "where() on line 3". */
export function describeCall(node: Node): string {
  const name = node.type === "CallExpression" ? calledName(node) : undefined;
  const line = focusOf(node).loc.start.line;
  return name ? `${name}() on line ${line}` : `line ${line}`;
}
