import {
  type AnyFunction,
  type Call,
  type Callback,
  callbackHelpers,
  calledName,
  isAwaitedList,
  methodOf,
  type Node,
  runsInPlace,
  userOf,
} from "../../syntax.js";
import { type Fact, join, unreachable } from "../state/flow-state.js";
import { anyPath } from "../state/paths.js";
import { isMentionedIn, type Reference } from "../state/references.js";
import { usageOf } from "../state/usage.js";
import { assign } from "../walk/assignments.js";
import { branch, split, test } from "../walk/branches.js";
import { evaluate, resolved } from "../walk/expressions.js";
import { escaped, type Flow, type Value } from "../walk/flow.js";
import { arrivals } from "../walk/jumps.js";
import { forEachItem } from "../walk/loops.js";
import { execute } from "../walk/statements.js";
import { handOver, lendToClosure } from "./handovers.js";
import { awaitValue } from "./moves.js";

/**
 * A closure may run at any time, so the builders that it uses go out of sight. One in a constant
 * is followed into the closure if it cannot change, because it is immutable or has finished.
 */
export function capture(flow: Flow, closure: Node): void {
  const inside: Fact[] = [];
  flow.updateAll((fact) => {
    const used = fact.references.filter((reference) => isMentionedIn(reference, closure));
    if (used.length === 0) return [fact];
    const isOpen = fact.chain.protocol.isResource && !fact.state?.isWhole;
    if (isOpen) return lendToClosure(flow, fact, closure);
    // A declared function may have been called before this line.
    const hasFinished =
      fact.state?.allowed().length === 0 && closure.type !== "FunctionDeclaration";
    const cannotChange = fact.chain.protocol.immutable || hasFinished;
    if (!cannotChange || !used.every(isConstant)) return escaped(fact);
    inside.push({ ...fact, references: used, mustFinish: false, isExposed: false, paths: anyPath });
    return [{ ...fact, mustFinish: false }];
  });
  if (inside.length === 0) return;
  const { captured } = flow.analysis;
  const known = captured.get(closure) ?? unreachable;
  captured.set(closure, join(known, { facts: inside, paths: anyPath }));
}

function isConstant({ variable }: Reference): boolean {
  return !!variable && !usageOf(variable).isReassigned;
}

/** Follows the arguments of a call, and the callback of `forEach` or `$if` as a loop or a branch. */
export function runInPlace(flow: Flow, call: Call, callback: Callback, receiver: Value): void {
  const runs = runsInPlace(callback);
  const isHelper = call.arguments[1] === callback;
  const round = (): void => runCallback(flow, callback, isHelper ? receiver : undefined);
  if (runs === "if") {
    branch(flow, test(flow, call.arguments[0] as Node), round);
    return;
  }
  for (const argument of call.arguments) {
    if (argument !== callback) flow.escape(evaluate(flow, argument));
  }
  if (runs === "ifDefined") {
    const { yes, no } = split(flow.state, flow.conditions.isNullish(call.arguments[0] as Node));
    branch(flow, { yes: no, no: yes }, round);
  } else if (runs === "once") round();
  else forEachItem(flow, (isHelper ? call.arguments[0] : methodOf(call)?.object) as Node, round);
}

function runCallback(flow: Flow, callback: Callback, receiver: Value): void {
  // Only a step's helpers are known to give the callback their own builder.
  const given = flow.protocolsOf(receiver).every(({ isStep }) => isStep) ? receiver : undefined;
  flow.update(given, (fact) => [{ ...fact, isGrowing: false }]);
  for (const [index, parameter] of callback.params.entries()) {
    const value = index === 0 ? flow.read(given, parameter) : undefined;
    assign(flow, parameter, value, parameter);
    flow.discard(value);
  }
  const mark = flow.jumps.length;
  runBody(flow, callback);
  flow.state = join(
    flow.state,
    arrivals(flow, mark, ({ type }) => type === "ReturnStatement"),
  );
}

export function runBody(flow: Flow, node: AnyFunction): void {
  if (node.body.type === "BlockStatement") execute(flow, node.body);
  else followResult(flow, node, node.body);
}

/** Follows the expression that a function returns. */
export function followResult(flow: Flow, from: AnyFunction, result: Node): void {
  const caller = runsInPlace(from) && calledName(userOf(from) as Call);
  if (caller === "forEach") {
    flow.discard(evaluate(flow, result));
  } else if (callbackHelpers.has(caller)) {
    const value = evaluate(flow, result);
    flow.update(value, (fact) => (fact.chain.protocol.isStep ? [fact] : []));
    flow.discard(value);
  } else if (from.async || (caller === "map" && isAwaitedList(userOf(from)))) {
    handOver(flow, resolved(flow, result), result);
  } else {
    handOver(flow, asPromised(flow, result), result);
  }
}

/** A builder that is returned as a `Promise` can only be awaited. */
function asPromised(flow: Flow, result: Node): Value {
  const value = evaluate(flow, result);
  if (!flow.holds(value)) return undefined;
  const isPromised = flow.file.wantedTypeOf(result)?.getSymbol()?.name === "Promise";
  return isPromised ? awaitValue(flow, value, result) : value;
}
