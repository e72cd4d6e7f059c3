import ts from "typescript";
import {
  type Call,
  type Callback,
  calledName,
  callOn,
  contains,
  isCallback,
  isLoop,
  methodOf,
  type Node,
  promiseOf,
  returnerOf,
  runsInPlace,
  userOf,
} from "../../syntax.js";
import { isWaitedFor, tellsOutcome } from "../../types/callbacks.js";
import { isNullishLiteral } from "../state/conditions.js";
import { type Fact, type FlowState, join, unreachable } from "../state/flow-state.js";
import { endOfUses } from "../state/usage.js";
import { raiseIfRejected } from "../walk/exceptions.js";
import { evaluate } from "../walk/expressions.js";
import type { Flow, Jump, Value } from "../walk/flow.js";
import { call } from "./calls.js";
import { runBody } from "./closures.js";
import { isLostTo, passArgument } from "./handovers.js";

// A closure may run at any time, so a resource that it may finish goes out of sight. But it is known
// when the handlers of a promise run, and the callback of `transaction(async () => ...)`. Such a
// resource is followed through them on a walk of its own, on which a rejection is a jump.

/** Follows a call, and the resources that it leaves to callbacks which are known to run. */
export function callWithCallbacks(flow: Flow, node: Call): Value {
  const facts = factsLeftToCallbacks(flow, node);
  if (facts.length === 0) return call(flow, node);
  const apart = flow.apart(facts);
  const value = call(flow, node);
  settle(apart, node);

  const user = userOf(node);
  for (const jump of apart.jumps) {
    if (user.type !== "AwaitExpression") flow.jumps.push({ ...jump, isLate: true });
    else flow.jumps.push(isRejection(jump) ? { node: user, state: jump.state } : jump);
  }
  // Their rejections have just been followed, and `movedAt` keeps the `await` from adding any.
  const fulfilled = apart.state.facts.map((fact) => ({ ...fact, movedAt: node }));
  flow.state = join(flow.state, { facts: fulfilled, paths: flow.state.paths });
  return value;
}

const isRejection = ({ node, isLate }: Jump): boolean =>
  !!isLate || (node.type !== "AwaitExpression" && node.type !== "ThrowStatement");

function factsLeftToCallbacks(flow: Flow, node: Call): Fact[] {
  const resources = flow.state.facts.filter(({ chain }) => chain.protocol.isResource);
  if (resources.length === 0 || promiseOf(callOn(node))) return [];
  return resources.filter((fact) => {
    const takers = callbacksIn(node).filter((callback) => isLostTo(flow, fact, callback));
    const [first] = takers;
    if (!first || !takers.every((callback) => isKnownToRun(flow, callback))) return false;
    const end = endOfUses(fact.references);
    if (end > node.range[1] && !hasSettledAfter(flow, node)) return false;
    // After `if (!isDone) span.end()`, the program knows what the callback did, and this does not.
    const { source } = flow.file;
    const loop = source.getAncestors(node).find((outer) => isLoop(outer) && outer.range[1] <= end);
    const mayAsk = !!loop || branching.test(source.text.slice(first.range[1], end));
    return !mayAsk || !(isResultRead(node) || takers.some((one) => tellsOutcome(flow.file, one)));
  });
}

const branching = /\b(if|switch|while|for)\b|\?[^.]|&&|\|\|/;

/** Whether a value that says which handler ran is read, after the chain or in its last handler. */
function isResultRead(node: Call): boolean {
  const user = userOf(node);
  const [handler] = calledName(node) === "then" ? node.arguments : [];
  if (isCallback(handler) && handler.params.length > 0 && promiseOf(promiseOf(node))) return true;
  return (
    !/Statement$/.test((user.type === "AwaitExpression" ? userOf(user) : user).type) &&
    !returnerOf(node)
  );
}

function callbacksIn(node: Node | undefined): Callback[] {
  if (node?.type !== "CallExpression") return [];
  const own = [node.callee, ...node.arguments]
    .filter(isCallback)
    .filter((one) => !runsInPlace(one));
  return [...callbacksIn(promiseOf(node)), ...own];
}

function isKnownToRun({ file }: Flow, callback: Callback): boolean {
  const call = callback.parent as Call;
  if (callback.generator) return false;
  return call.callee === callback || !!promiseOf(call) || isWaitedFor(file, callback);
}

/** Whether the code that follows a call can be taken to run after its callbacks. */
function hasSettledAfter({ file }: Flow, node: Call): boolean {
  if (userOf(node).type === "AwaitExpression") return true;
  if (!promiseOf(node) && !file.typeOf(node).getProperty("then")) return true;
  // After `return promise`, only a `finally` block runs, and it does not wait.
  const returner = returnerOf(node);
  if (!returner || runsInPlace(returner)) return false;
  return !file.source
    .getAncestors(node)
    .some((outer) => outer.type === "TryStatement" && outer.finalizer && contains(returner, outer));
}

/** Leaves the state in which a promise is fulfilled, and a jump for each way that it may reject. */
function settle(flow: Flow, node: Node): void {
  const promise = promiseOf(node);
  if (promise) {
    settle(flow, promise);
    runHandlers(flow, node as Call);
    return;
  }
  const callback = callbacksIn(node).find((one) => isKnownToRun(flow, one));
  if (callback && node.type === "CallExpression") {
    if (node.callee !== callback)
      flow.discard(evaluate(flow, methodOf(node)?.object ?? node.callee));
    for (const argument of node.arguments) {
      if (argument !== callback) passArgument(flow, node, argument);
    }
    runCallback(flow, callback);
  } else {
    flow.discard(evaluate(flow, node));
    raiseIfRejected(flow, node);
  }
}

function runHandlers(flow: Flow, node: Call): void {
  const name = calledName(node);
  const [first, second] = node.arguments.map((one) => (isNullishLiteral(one) ? undefined : one));
  const onFulfilled = name === "catch" ? undefined : first;
  const onRejected = name === "then" ? second : first;
  const rejections = onRejected ? flow.jumps.splice(0) : [];
  if (onFulfilled) runHandler(flow, onFulfilled);
  let fulfilled = flow.state;
  for (const rejection of rejections) {
    flow.state = rejection.state;
    runHandler(flow, onRejected as Node);
    if (name === "finally") flow.jumps.push({ ...rejection, state: flow.state });
    else dropPast(flow, (onRejected as Node).range[0], rejection.node);
    // A handler that cannot be read may throw again.
    if (name !== "finally" && isCallback(onRejected)) fulfilled = join(fulfilled, flow.state);
  }
  flow.state = fulfilled;
}

function runHandler(flow: Flow, handler: Node): void {
  if (isCallback(handler)) runCallback(flow, handler);
  else flow.escape(evaluate(flow, handler));
}

function runCallback(flow: Flow, callback: Callback): void {
  const mark = flow.jumps.length;
  runBody(flow, callback);
  const { body } = callback;
  let fulfilled = afterResult(flow, body.type === "BlockStatement" ? null : body);
  for (const jump of flow.jumps.splice(mark)) {
    if (jump.node.type === "ReturnStatement") {
      flow.state = jump.state;
      dropPast(flow, callback.range[1], jump.node);
      fulfilled = join(fulfilled, afterResult(flow, jump.node.argument));
    } else {
      flow.jumps.push(jump);
    }
  }
  flow.state = fulfilled;
}

/** The state in which what a callback returns is fulfilled. `Promise.reject(error)` never is. */
function afterResult(flow: Flow, result: Node | null): FlowState {
  if (!result || !flow.isFollowing) return flow.state;
  const given = flow.file.typeOf(result);
  // An `any`, such as a row, is seldom a promise.
  if (given.getProperty("then")) raiseIfRejected(flow, result);
  const type = flow.file.checker.getAwaitedType(given);
  return type && type.flags & ts.TypeFlags.Never ? unreachable : flow.state;
}

/** A resource with no mention after `offset` is lost here, so this is the line for its report. */
function dropPast(flow: Flow, offset: number, lostAt: Node): void {
  for (const fact of flow.state.facts) {
    if (endOfUses(fact.references) <= offset) flow.drop(fact, lostAt);
  }
}
