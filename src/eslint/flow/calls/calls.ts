import type { TSESTree } from "@typescript-eslint/utils";
import { type Call, isCallback, methodOf, runsInPlace, unwrapped, userOf } from "../../syntax.js";
import { isReachable } from "../state/flow-state.js";
import { resultReference } from "../state/references.js";
import { evaluate } from "../walk/expressions.js";
import type { Flow, Value } from "../walk/flow.js";
import { runInPlace } from "./closures.js";
import { callMethod } from "./moves.js";

export function call(flow: Flow, node: Call): Value {
  const method = methodOf(node);
  const callback = [unwrapped(node.callee), ...node.arguments].filter(isCallback).find(runsInPlace);
  const receiver = method && evaluate(flow, method.object);
  if (method?.computed) flow.discard(evaluate(flow, method.property));
  if (!method && unwrapped(node.callee) !== callback) flow.escape(evaluate(flow, node.callee));
  if (callback) runInPlace(flow, node, callback, receiver);
  else for (const argument of node.arguments) flow.escape(evaluate(flow, argument));
  if (flow.holds(receiver)) return callMethod(flow, receiver, node);
  flow.runOtherCode();
  return begin(flow, node);
}

export function construct(flow: Flow, node: TSESTree.NewExpression): Value {
  for (const part of [node.callee, ...node.arguments]) flow.escape(evaluate(flow, part));
  return begin(flow, node);
}

/** A builder that goes straight into one of these is out of sight before any call is made on it. */
const takers = new Set([
  "CallExpression",
  "NewExpression",
  "Property",
  "SpreadElement",
  "ThrowStatement",
]);

function begin(flow: Flow, node: Call | TSESTree.NewExpression): Value {
  const user = userOf(node);
  if (takers.has(user.type) || !isReachable(flow.state)) return undefined;
  const starts = flow.analysis.subject.startsAt(node, user.type === "AwaitExpression");
  if (starts.length === 0) return undefined;
  flow.begin(starts, node, resultReference(node));
  return resultReference(node);
}
