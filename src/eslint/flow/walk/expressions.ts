import type { TSESTree } from "@typescript-eslint/utils";
import { callOn, isAwaitedList, isFunction, isWrapper, type Node, userOf } from "../../syntax.js";
import { begin, construct, orderedRead } from "../calls/calls.js";
import { capture } from "../calls/closures.js";
import { handOver, passArgument } from "../calls/handovers.js";
import { awaitValue, readMember } from "../calls/moves.js";
import { callWithCallbacks } from "../calls/promises.js";
import { isNullishLiteral } from "../state/conditions.js";
import { isReachable } from "../state/flow-state.js";
import { referenceOf } from "../state/references.js";
import { assignment, increment } from "./assignments.js";
import { conditional, shortCircuit } from "./branches.js";
import { raiseIfRejected } from "./exceptions.js";
import type { Flow, Value } from "./flow.js";

/** Follows an expression in the order in which it runs. */
export function evaluate(flow: Flow, node: Node): Value {
  if (!isReachable(flow.state)) return undefined;
  if (isWrapper(node)) return evaluate(flow, node.expression);
  switch (node.type) {
    case "Literal":
      return undefined;
    case "Identifier":
      return read(flow, node);
    case "MemberExpression":
      return isOrderedRead(flow, node) ? orderedRead(flow, node) : member(flow, node);
    case "CallExpression":
      return callWithCallbacks(flow, node);
    case "NewExpression":
      return construct(flow, node);
    case "TaggedTemplateExpression":
      escapeParts(flow, node);
      return begin(flow, node, []);
    case "AwaitExpression":
      return awaited(flow, node);
    case "AssignmentExpression":
      return assignment(flow, node);
    case "ConditionalExpression":
      return conditional(flow, node);
    case "LogicalExpression":
      return shortCircuit(flow, node, () => evaluate(flow, node.right));
    case "SequenceExpression":
      return node.expressions.reduce<Value>((earlier, part) => {
        flow.discard(earlier);
        return evaluate(flow, part);
      }, undefined);
    default:
      run(flow, node);
      return undefined;
  }
}

/** An expression whose value is no builder. */
function run(flow: Flow, node: Node): void {
  if (isFunction(node) || node.type === "ClassBody") {
    capture(flow, node);
  } else if (node.type === "UpdateExpression") {
    increment(flow, node);
  } else if (node.type === "BinaryExpression") {
    compare(flow, node);
  } else if (node.type === "UnaryExpression") {
    unary(flow, node);
  } else if (node.type === "Property" && !node.computed) {
    passArgument(flow, node, node.value);
  } else if (node.type === "ArrayExpression" && isAwaitedList(node)) {
    for (const item of node.elements) if (item) flow.escape(resolved(flow, item));
  } else {
    escapeParts(flow, node);
    if (node.type === "YieldExpression") flow.runOtherCode();
  }
}

/** `void step` drops a chain on purpose. But `void save()` is meant to run, and calls no `then`. */
function unary(flow: Flow, { operator, argument }: TSESTree.UnaryExpression): void {
  const value = evaluate(flow, argument);
  const isMeantToRun =
    argument.type !== "Identifier" &&
    flow.protocolsOf(value).every(({ methods, isStep }) => !isStep && methods.has("then"));
  if (operator !== "void" || isMeantToRun) flow.discard(value);
  else flow.escape(value);
}

/** After `if (client !== given)`, the program knows better than the analysis whose resource it is. */
function compare(flow: Flow, { left, right }: TSESTree.BinaryExpression): void {
  const asksWhose = !isNullishLiteral(left) && !isNullishLiteral(right);
  for (const side of [left, right]) {
    const value = evaluate(flow, side);
    if (asksWhose && flow.holdsResource(value)) flow.escape(value);
    else flow.discard(value);
  }
}

const typeKeys = new Set(["typeAnnotation", "typeArguments", "typeParameters", "returnType"]);

/** For any other syntax: its parts run in turn, and a builder among them goes out of sight. */
export function escapeParts(flow: Flow, node: Node): void {
  for (const key of flow.file.source.visitorKeys[node.type] ?? []) {
    if (typeKeys.has(key)) continue;
    const parts = [node[key as keyof Node]].flat() as (Node | null | undefined)[];
    for (const part of parts) if (part) handOver(flow, evaluate(flow, part), part);
  }
}

function isOrderedRead(flow: Flow, node: Node): boolean {
  return node.type === "MemberExpression" && !!flow.analysis.subject.isOrderedRead?.(node);
}

function read(flow: Flow, node: Node): Value {
  const isReceiver = !!callOn(node) || isOrderedRead(flow, userOf(node));
  if (!isReceiver && !flow.isFollowing) return undefined;
  const reference = referenceOf(flow.file.source, node);
  if (reference && isReceiver) {
    const starts = flow.analysis.subject.foundIn(node, flow.protocolsOf(reference));
    flow.begin(starts, node, reference);
  }
  return flow.read(reference, node);
}

function member(flow: Flow, node: TSESTree.MemberExpression): Value {
  const object = evaluate(flow, node.object);
  if (node.computed) flow.discard(evaluate(flow, node.property));
  readMember(flow, object, node);
  const isKept = callOn(node) || userOf(node).type === "VariableDeclarator";
  return read(flow, node) ?? (isKept ? begin(flow, node, []) : undefined);
}

function awaited(flow: Flow, node: TSESTree.AwaitExpression): Value {
  const value = awaitValue(flow, evaluate(flow, node.argument), node);
  raiseIfRejected(flow, node);
  // An `await` on a builder's own call lets other code run too, but that would be a race.
  if (node.argument.type !== "CallExpression") flow.runOtherCode();
  return value;
}

/** The value of an expression that a promise is resolved with, which calls its `then`. */
export function resolved(flow: Flow, node: Node): Value {
  return awaitValue(flow, evaluate(flow, node), node);
}
