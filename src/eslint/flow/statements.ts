import type { TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { contains, isFunction, memberName, type Node, unwrapped } from "../syntax.js";
import { declare } from "./assignments.js";
import { branch, coversType, split, test } from "./branches.js";
import { giveBack } from "./closures.js";
import { evaluate } from "./expressions.js";
import type { Flow } from "./flow.js";
import { type Holder, isMentionedIn, usageOf } from "./holders.js";
import { arrivals, isPlainBreak } from "./jumps.js";
import { loop } from "./loops.js";
import { isReachable, joined, unreachable, type World } from "./world.js";

/** Follows a statement. What leaves it by `return`, `break` or `continue` goes to `flow.jumps`. */
export function execute(flow: Flow, node: Node): void {
  if (!isReachable(flow.world)) return;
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
      flow.handOn(evaluate(flow, node.argument));
      flow.world = unreachable;
      break;
    case "ImportDeclaration":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      break;
    default:
      flow.handOn(evaluate(flow, node));
  }
}

function block(flow: Flow, statements: readonly Node[]): void {
  for (const statement of statements) {
    execute(flow, statement);
    // A long function would otherwise carry every builder that it ever made through each branch.
    const isPast = ({ variable }: Holder): boolean =>
      !!variable && usageOf(variable).lastUse <= statement.range[1];
    flow.updateAll((fact) => {
      const isSettled = !fact.isOwed || fact.state?.isWhole;
      return isSettled && fact.holders.every(isPast) ? [] : [fact];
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
    flow.world = test(flow, claim).yes;
    for (const other of others) flow.handOn(evaluate(flow, other));
    return;
  }
  flow.discard(evaluate(flow, node));
  if (flow.isFollowing) afterCall(flow, node);
}

/** `process.exit()` ends the path, as `throw` does. */
function afterCall(flow: Flow, node: Node): void {
  if (node.type !== "CallExpression") return;
  if (flow.file.typeOf(node).flags & ts.TypeFlags.Never) flow.world = unreachable;
}

function returnStatement(flow: Flow, node: TSESTree.ReturnStatement): void {
  const owner = flow.file.source.getAncestors(node).filter(isFunction).at(-1);
  if (node.argument && owner) {
    giveBack(flow, owner, node.argument);
    if (flow.isFollowing) afterCall(flow, node.argument);
  }
  flow.jump(node);
}

function labelled(flow: Flow, { label, body }: TSESTree.LabeledStatement): void {
  const mark = flow.jumps.length;
  execute(flow, body);
  const leaves = (jump: Node): boolean =>
    jump.type === "BreakStatement" && jump.label?.name === label.name;
  flow.world = joined(flow.world, arrivals(flow, mark, leaves));
}

function switchStatement(flow: Flow, { discriminant, cases }: TSESTree.SwitchStatement): void {
  flow.discard(evaluate(flow, discriminant));
  const constants = cases.flatMap((one) => one.test ?? []);
  const entries = new Map<Node | null, World>();
  for (const constant of constants) {
    const { yes, no } =
      discriminant.type === "Literal" && discriminant.value === true
        ? test(flow, constant)
        : split(flow.world, flow.conditions.equals(discriminant, constant));
    entries.set(constant, yes);
    flow.world = no;
  }
  const hasDefault = constants.length < cases.length;
  const isCovered = hasDefault || (flow.isFollowing && coversType(flow, discriminant, constants));
  const unmatched = flow.world;
  const mark = flow.jumps.length;
  flow.world = unreachable;
  for (const one of cases) {
    flow.world = joined(flow.world, entries.get(one.test) ?? unmatched);
    for (const statement of one.consequent) execute(flow, statement);
  }
  flow.world = joined(flow.world, arrivals(flow, mark, isPlainBreak));
  if (!isCovered) flow.world = joined(flow.world, unmatched);
}

/**
 * Any call may throw, but to follow each of those paths would fault most correct programs. So
 * `catch` knows nothing of the builders that the `try` uses, and owes nothing on the others.
 */
function tryStatement(flow: Flow, node: TSESTree.TryStatement): void {
  const { block: tried, handler, finalizer } = node;
  const before = flow.world;
  const mark = flow.jumps.length;
  execute(flow, tried);
  if (handler) {
    const completed = flow.world;
    flow.world = before;
    flow.updateAll((fact) => {
      const isUsed = fact.holders.some((holder) => isMentionedIn(holder, tried));
      return isUsed ? [] : [{ ...fact, isOwed: false }];
    });
    flow.forgetConditions(setIn(flow, tried));
    execute(flow, handler.body);
    flow.world = joined(completed, flow.world);
  }
  if (!finalizer) return;
  const completed = flow.world;
  for (const jump of flow.jumps.splice(mark)) {
    flow.world = jump.world;
    execute(flow, finalizer);
    flow.jump(jump.node);
  }
  flow.world = completed;
  execute(flow, finalizer);
}

/** The conditions on the variables that a piece of code assigns to. */
function setIn(flow: Flow, node: Node): bigint {
  const isSet = ({ variable }: Holder): boolean =>
    !!variable?.references.some((one) => one.isWrite() && contains(node, one.identifier));
  return flow.conditions.aboutAll(isSet);
}
