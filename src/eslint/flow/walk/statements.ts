import type { TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { isFunction, memberName, type Node, unwrapped } from "../../syntax.js";
import { followResult } from "../calls/closures.js";
import { type FlowState, isReachable, join, unreachable } from "../state/flow-state.js";
import type { Reference } from "../state/references.js";
import { usageOf } from "../state/usage.js";
import { declare } from "./assignments.js";
import { branch, coversType, split, test } from "./branches.js";
import { raise, tryStatement } from "./exceptions.js";
import { evaluate } from "./expressions.js";
import type { Flow } from "./flow.js";
import { arrivals, isPlainBreak } from "./jumps.js";
import { loop } from "./loops.js";

/** Follows a statement. What leaves it early, as `return` does, goes to `flow.jumps`. */
export function execute(flow: Flow, node: Node): void {
  if (!isReachable(flow.state)) return;
  switch (node.type) {
    case "Program":
    case "BlockStatement":
    case "StaticBlock":
    case "TSModuleBlock":
      block(flow, node.body);
      break;
    case "ExpressionStatement":
      expressionStatement(flow, unwrapped(node.expression));
      break;
    case "VariableDeclaration":
      declare(flow, node);
      break;
    case "ExportNamedDeclaration":
      for (const part of [node.declaration, ...node.specifiers]) if (part) execute(flow, part);
      break;
    case "TSModuleDeclaration":
      if (node.body) execute(flow, node.body);
      break;
    case "IfStatement": {
      const { consequent, alternate } = node;
      const otherwise = alternate ? () => execute(flow, alternate) : undefined;
      branch(flow, test(flow, node.test), () => execute(flow, consequent), otherwise);
      break;
    }
    case "SwitchStatement":
      switchStatement(flow, node);
      break;
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      loop(flow, node);
      break;
    case "LabeledStatement":
      labelled(flow, node);
      break;
    case "TryStatement":
      tryStatement(flow, node);
      break;
    case "ReturnStatement":
      returnStatement(flow, node);
      break;
    case "BreakStatement":
    case "ContinueStatement":
      flow.jump(node);
      break;
    case "ThrowStatement":
      flow.escape(evaluate(flow, node.argument));
      raise(flow, node);
      flow.state = unreachable;
      break;
    case "ImportDeclaration":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      break;
    default:
      flow.escape(evaluate(flow, node));
  }
}

function block(flow: Flow, statements: readonly Node[]): void {
  for (const statement of statements) {
    execute(flow, statement);
    // A long function would otherwise carry every builder that it ever made through each branch.
    const isPast = ({ variable }: Reference): boolean =>
      !!variable && usageOf(variable).lastUse <= statement.range[1];
    flow.updateAll((fact) => {
      const isSettled = !fact.mustFinish || fact.state?.isWhole;
      return isSettled && fact.references.every(isPast) ? [] : [fact];
    });
  }
}

/** The usual names of a function that throws unless its first argument is truthy. */
const assertions = new Set(["assert", "assert.ok", "invariant"]);

function nameOf(callee: Node): string {
  if (callee.type === "MemberExpression" && callee.object.type === "Identifier")
    return `${callee.object.name}.${memberName(callee)}`;
  return callee.type === "Identifier" ? callee.name : "";
}

function expressionStatement(flow: Flow, node: Node): void {
  const isAssertion = node.type === "CallExpression" && assertions.has(nameOf(node.callee));
  const [claim, ...others] = isAssertion ? node.arguments : [];
  if (claim) {
    flow.state = test(flow, claim).yes;
    for (const other of others) flow.escape(evaluate(flow, other));
    return;
  }
  flow.discard(evaluate(flow, node));
  if (flow.isFollowing) afterCall(flow, node);
}

/** `process.exit()` ends the path. */
function afterCall(flow: Flow, node: Node): void {
  if (node.type !== "CallExpression") return;
  if (flow.file.typeOf(node).flags & ts.TypeFlags.Never) flow.state = unreachable;
}

function returnStatement(flow: Flow, node: TSESTree.ReturnStatement): void {
  const owner = flow.file.source.getAncestors(node).filter(isFunction).at(-1);
  if (node.argument && owner) {
    followResult(flow, owner, node.argument);
    if (flow.isFollowing) afterCall(flow, node.argument);
  }
  flow.jump(node);
}

function labelled(flow: Flow, { label, body }: TSESTree.LabeledStatement): void {
  const mark = flow.jumps.length;
  execute(flow, body);
  const leaves = (jump: Node): boolean =>
    jump.type === "BreakStatement" && jump.label?.name === label.name;
  flow.state = join(flow.state, arrivals(flow, mark, leaves));
}

function switchStatement(flow: Flow, { discriminant, cases }: TSESTree.SwitchStatement): void {
  flow.discard(evaluate(flow, discriminant));
  const constants = cases.flatMap((one) => one.test ?? []);
  const entries = new Map<Node | null, FlowState>();
  for (const constant of constants) {
    const { yes, no } =
      discriminant.type === "Literal" && discriminant.value === true
        ? test(flow, constant)
        : split(flow.state, flow.conditions.equals(discriminant, constant));
    entries.set(constant, yes);
    flow.state = no;
  }
  const hasDefault = constants.length < cases.length;
  const isCovered = hasDefault || (flow.isFollowing && coversType(flow, discriminant, constants));
  const unmatched = flow.state;
  const mark = flow.jumps.length;
  flow.state = unreachable;
  for (const one of cases) {
    flow.state = join(flow.state, entries.get(one.test) ?? unmatched);
    for (const statement of one.consequent) execute(flow, statement);
  }
  flow.state = join(flow.state, arrivals(flow, mark, isPlainBreak));
  if (!isCovered) flow.state = join(flow.state, unmatched);
}
