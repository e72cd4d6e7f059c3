import type { TSESTree } from "@typescript-eslint/utils";
import { type Call, callOn, contains, isException, type Node, promiseOf } from "../../syntax.js";
import { mayReject } from "../../types/rejections.js";
import { type Fact, type FlowState, join, unreachable } from "../state/flow-state.js";
import { isMentionedIn, type Reference } from "../state/references.js";
import type { Flow } from "./flow.js";
import { arrivals } from "./jumps.js";
import { execute } from "./statements.js";

// Any call may throw, but to follow each of those paths would fault most correct programs. So only
// resources are followed along an exception, and only from where the program shows that it has one.

/** Sends the resources down the path that an exception takes from `node`. */
export function raise(flow: Flow, node: Node, isKnown = (_fact: Fact): boolean => true): void {
  const facts = flow.state.facts
    .filter((fact) => fact.chain.protocol.isResource && isKnown(fact))
    // The expression that was under way has no value now.
    .map((fact) => ({
      ...fact,
      references: fact.references.filter(({ kind }) => kind !== "value"),
    }));
  if (facts.length > 0) flow.jumps.push({ node, state: { ...flow.state, facts } });
}

/**
 * `node` is an `await` or a promise. A chain that it starts or moves is left out: after
 * `await trx.commit()` has rejected, the transaction may or may not be open.
 */
export function raiseIfRejected(flow: Flow, node: Node): void {
  if (!flow.state.facts.some(({ chain }) => chain.protocol.isResource)) return;
  if (!mayReject(flow.file.checker, flow.file.compilerNode(node))) return;
  raise(flow, node, ({ movedAt }) => !contains(node, movedAt));
}

/** A call in a `try` may be what its `catch` is there for. One that gives a promise would reject. */
export function raiseIfCaught(flow: Flow, node: Call): void {
  const tried = flow.tried.at(-1);
  if (!tried || promiseOf(node) || promiseOf(callOn(node))) return;
  raise(flow, node, ({ chain, state }) => !state?.isWhole && !contains(tried, chain.start));
}

export function tryStatement(flow: Flow, node: TSESTree.TryStatement): void {
  const { block, handler, finalizer } = node;
  const mark = flow.jumps.length;
  if (handler) tryAndCatch(flow, block, handler.body);
  else execute(flow, block);
  if (!finalizer) return;
  const completed = flow.state;
  for (const jump of flow.jumps.splice(mark)) {
    flow.state = jump.state;
    execute(flow, finalizer);
    flow.jump(jump.node, jump.isLate);
  }
  flow.state = completed;
  execute(flow, finalizer);
}

function tryAndCatch(flow: Flow, tried: Node, handler: Node): void {
  const before = flow.state;
  const mark = flow.jumps.length;
  flow.tried.push(tried);
  execute(flow, tried);
  flow.tried.pop();
  const completed = flow.state;
  const fromCalls = arrivals(flow, mark, ({ type }) => type === "CallExpression");
  const thrown = arrivals(flow, mark, isException);
  flow.state = join(untouchedBy(flow, tried, before), thrown === unreachable ? fromCalls : thrown);
  execute(flow, handler);
  flow.state = join(completed, flow.state);
}

/** A `catch` knows nothing of the builders that the `try` uses, and owes nothing on the others. */
function untouchedBy(flow: Flow, tried: Node, before: FlowState): FlowState {
  flow.state = before;
  flow.updateAll((fact) => {
    const isUsed = fact.references.some((reference) => isMentionedIn(reference, tried));
    return isUsed || fact.chain.protocol.isResource ? [] : [{ ...fact, mustFinish: false }];
  });
  const isSet = ({ variable }: Reference): boolean =>
    !!variable?.references.some((one) => one.isWrite() && contains(tried, one.identifier));
  flow.forgetConditions(flow.conditions.aboutAll(isSet));
  return flow.state;
}
