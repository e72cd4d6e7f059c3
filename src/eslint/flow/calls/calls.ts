import type { TSESTree } from "@typescript-eslint/utils";
import {
  type Call,
  isCallback,
  methodOf,
  type Node,
  runsInPlace,
  unwrapped,
  userOf,
} from "../../syntax.js";
import { isReachable } from "../state/flow-state.js";
import { resultReference } from "../state/references.js";
import type { Maker, Protocol } from "../subject.js";
import { raiseIfCaught } from "../walk/exceptions.js";
import { evaluate } from "../walk/expressions.js";
import type { Flow, Value } from "../walk/flow.js";
import { runInPlace } from "./closures.js";
import { passArgument } from "./handovers.js";
import { callMethod } from "./moves.js";

export function call(flow: Flow, node: Call): Value {
  const method = methodOf(node);
  const callback = [unwrapped(node.callee), ...node.arguments].filter(isCallback).find(runsInPlace);
  const receiver = method && evaluate(flow, method.object);
  if (method?.computed) flow.discard(evaluate(flow, method.property));
  if (!method && unwrapped(node.callee) !== callback) callFunction(flow, node.callee);
  if (callback) runInPlace(flow, node, callback, receiver);
  else for (const argument of node.arguments) passArgument(flow, node, argument);
  const followed = flow.protocolsOf(receiver);
  if (flow.holds(receiver)) {
    callMethod(flow, receiver, node);
  } else {
    flow.runOtherCode();
    raiseIfCaught(flow, node);
  }
  return begin(flow, node, followed);
}

/** To read a property that the order names is its call. */
export function orderedRead(flow: Flow, node: TSESTree.MemberExpression): Value {
  const receiver = evaluate(flow, node.object);
  const followed = flow.protocolsOf(receiver);
  if (flow.holds(receiver)) callMethod(flow, receiver, node);
  return begin(flow, node, followed);
}

/** A resource may be a function too, as a Knex transaction is. To call it is not to give it away. */
function callFunction(flow: Flow, callee: Node): void {
  const value = evaluate(flow, callee);
  if (flow.holdsResource(value)) flow.discard(value);
  else flow.escape(value);
}

export function construct(flow: Flow, node: TSESTree.NewExpression): Value {
  flow.escape(evaluate(flow, node.callee));
  for (const argument of node.arguments) passArgument(flow, node, argument);
  return begin(flow, node, []);
}

/** A builder that goes straight into one of these is out of sight before any call is made on it. */
const takers = new Set(["Property", "SpreadElement", "ThrowStatement"]);

/** Begins the chains that start in an expression, and gives its value. */
export function begin(flow: Flow, node: Maker, followed: readonly Protocol[]): Value {
  const user = userOf(node);
  if (!isReachable(flow.state)) return undefined;
  const starts = takers.has(user.type)
    ? []
    : flow.analysis.subject.startsAt(node, user.type === "AwaitExpression", followed);
  flow.begin(starts, node, resultReference(node));
  return followed.length + starts.length > 0 ? resultReference(node) : undefined;
}
