import type { TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { type Node, unwrapped } from "../../syntax.js";
import { isReachable, join, unreachable } from "../state/flow-state.js";
import { referenceOf } from "../state/references.js";
import { assign } from "./assignments.js";
import { narrow, type Outcomes, split, test } from "./branches.js";
import { raise } from "./exceptions.js";
import { evaluate } from "./expressions.js";
import type { Flow } from "./flow.js";
import { arrivals, continues, isPlainBreak } from "./jumps.js";
import { execute } from "./statements.js";

type ItemLoop = TSESTree.ForOfStatement | TSESTree.ForInStatement;
type TestLoop = TSESTree.ForStatement | TSESTree.WhileStatement | TSESTree.DoWhileStatement;

/** A loop that is written to make this many rounds or fewer is followed round by round. */
const mostCountedRounds = 8;

export function loop(flow: Flow, node: ItemLoop | TestLoop): void {
  const mark = flow.jumps.length;
  const body = (): void => {
    const start = flow.jumps.length;
    execute(flow, node.body);
    const continued = arrivals(flow, start, (jump) => continues(jump, node));
    flow.state = join(flow.state, continued);
  };
  if ("right" in node) itemLoop(flow, node, body);
  else testLoop(flow, node, body);
  flow.state = join(flow.state, arrivals(flow, mark, isPlainBreak));
}

function itemLoop(flow: Flow, node: ItemLoop, body: () => void): void {
  const { left, right } = node;
  flow.escape(evaluate(flow, right));
  if (node.type === "ForOfStatement" && node.await) raise(flow, node);
  const target = left.type === "VariableDeclaration" ? (left.declarations[0]?.id as Node) : left;
  forEachItem(flow, right, () => {
    assign(flow, target, undefined, left);
    body();
  });
}

/** Makes a round for each item of a list. */
export function forEachItem(flow: Flow, list: Node, round: () => void): void {
  const count = itemsWritten(list);
  if (count !== undefined) {
    counted(flow, count, round);
    return;
  }
  const isNeverEmpty = flow.isFollowing && isNonEmptyTuple(flow, flow.file.typeOf(list));
  const { yes, no } = split(flow.state, flow.conditions.hasItems(list));
  flow.state = yes;
  onceOrMore(flow, round);
  if (!isNeverEmpty) flow.state = join(no, flow.state);
}

function testLoop(flow: Flow, node: TestLoop, body: () => void): void {
  if (node.type === "ForStatement" && node.init) execute(flow, node.init);
  const round = (): void => {
    body();
    if (node.type === "ForStatement" && node.update) flow.discard(evaluate(flow, node.update));
  };
  const bound = node.type === "ForStatement" ? boundOf(flow, node) : undefined;
  if (typeof bound === "number") {
    counted(flow, bound, round);
    return;
  }
  const ask = (): Outcomes =>
    node.test ? test(flow, node.test) : { yes: flow.state, no: unreachable };
  let left = unreachable;
  if (node.type !== "DoWhileStatement") {
    const { yes, no } = ask();
    const hasItems = bound && flow.conditions.askedBy(bound);
    left = narrow(no, hasItems, false);
    flow.state = narrow(yes, hasItems, true);
  }
  onceOrMore(flow, () => {
    round();
    if (node.test) forgetFieldsIn(flow, node.test);
    const { yes, no } = ask();
    left = join(left, no);
    flow.state = yes;
  });
  flow.state = left;
}

/** Makes rounds until one brings nothing new, and leaves the state after any of them. */
function onceOrMore(flow: Flow, round: () => void): void {
  let entered = flow.state;
  let ended = unreachable;
  while (isReachable(entered)) {
    flow.state = entered;
    round();
    ended = join(ended, flow.state);
    const next = join(entered, flow.state);
    if (next === entered) break;
    entered = next;
  }
  flow.state = ended;
}

function counted(flow: Flow, count: number, round: () => void): void {
  const isWorthCounting = flow.isFollowing || count <= 1;
  if (count > mostCountedRounds || !isWorthCounting) onceOrMore(flow, round);
  else for (let made = 0; made < count; made++) round();
}

/** The body of `while (queue.length)` changes that field with no assignment. */
function forgetFieldsIn(flow: Flow, written: Node): void {
  const node = unwrapped(written);
  if (node.type === "UnaryExpression") forgetFieldsIn(flow, node.argument);
  if (node.type === "BinaryExpression" || node.type === "LogicalExpression") {
    forgetFieldsIn(flow, node.left);
    forgetFieldsIn(flow, node.right);
  }
  const field = node.type === "MemberExpression" && flow.conditions.subjectOf(node);
  if (field) flow.forgetConditions(flow.conditions.about(field));
}

function itemsWritten(list: Node): number | undefined {
  const node = unwrapped(list);
  if (node.type !== "ArrayExpression") return undefined;
  const isSpread = node.elements.some((item) => item?.type === "SpreadElement");
  return isSpread ? undefined : node.elements.length;
}

function isNonEmptyTuple(flow: Flow, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some((part) => isNonEmptyTuple(flow, part));
  if (!flow.file.checker.isTupleType(type)) return false;
  const { elementFlags } = (type as ts.TupleTypeReference).target;
  return elementFlags.includes(ts.ElementFlags.Required);
}

/** For `for (let i = 0; i < bound; i++)`: the number of rounds, or else the bound. */
function boundOf(
  flow: Flow,
  { init, test, update }: TSESTree.ForStatement,
): number | Node | undefined {
  const declared = init?.type === "VariableDeclaration" ? init.declarations[0] : undefined;
  const first = declared?.init?.type === "Literal" ? declared.init.value : undefined;
  if (!declared || typeof first !== "number" || test?.type !== "BinaryExpression") return undefined;
  const counter = referenceOf(flow.file.source, declared.id);
  const isCounter = (node: Node): boolean => referenceOf(flow.file.source, node) === counter;
  const countsUp = update?.type === "UpdateExpression" && update.operator === "++";
  if (!countsUp || !isCounter(update.argument) || !isCounter(test.left)) return undefined;
  const { operator, right } = test;
  if (right.type !== "Literal" || typeof right.value !== "number") {
    return operator === "<" && first === 0 ? right : undefined;
  }
  if (operator === "<") return Math.max(right.value - first, 0);
  return operator === "<=" ? Math.max(right.value - first + 1, 0) : undefined;
}
