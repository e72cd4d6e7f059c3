import type { TSESTree } from "@typescript-eslint/utils";
import { leavesAsItIs, type State } from "../../state.js";
import { type CallOrRead, memberName, type Node, runsInPlace } from "../../syntax.js";
import type { Refused } from "../findings.js";
import type { Fact, PastCall } from "../state/flow-state.js";
import { type Reference, resultReference } from "../state/references.js";
import { escaped, type Flow, type Value, withAlias, without } from "../walk/flow.js";
import { pathsWhere } from "../walk/guards.js";
import { type Effect, effectsIn, isStateQuery } from "./effects.js";

// What a call, an `await` and the reading of a property do to the facts about a builder.

export function callMethod(flow: Flow, receiver: Reference, node: CallOrRead): void {
  const effectOn = effectsIn(flow.file)(node);
  move(flow, receiver, node, (fact) => effectOn(fact.chain.protocol));
}

/** Holds to the order the call that other code is known to make on a builder that it is given. */
export function callByOthers(flow: Flow, value: Value, node: Node): void {
  if (!flow.holds(value)) return;
  const facts = flow.state.facts.filter(({ references }) => references.includes(value));
  for (const fact of facts) {
    const call = fact.chain.protocol.callByOthers?.(node);
    if (call && fact.state && !fact.state.after(call)) {
      refuse(flow, fact, facts, { node, call, isByOthers: true });
    }
  }
}

const awaitsThen: Effect = { call: "then", losesTrack: false, result: "value" };
const awaitsNothing: Effect = { call: undefined, losesTrack: false, result: "same" };

/** `await` calls `then`, if the order names it. Otherwise it gives the builder back. */
export function awaitValue(flow: Flow, value: Value, node: Node): Value {
  if (!flow.holds(value)) return undefined;
  const isThenable = ({ chain }: Fact): boolean => chain.protocol.methods.has("then");
  if (!flow.state.facts.some((fact) => fact.references.includes(value) && isThenable(fact))) {
    return value;
  }
  const receiver = flow.pass(value, node.parent as Node) as Reference;
  move(flow, receiver, node, (fact) => (isThenable(fact) ? awaitsThen : awaitsNothing));
  return resultReference(node);
}

export function readMember(flow: Flow, object: Value, node: TSESTree.MemberExpression): void {
  if (!flow.holds(object)) return;
  const type = flow.file.typeOf(node);
  const isMethod = type.getCallSignatures().length > 0;
  const losesTrack = isMethod || memberName(node) === undefined || isStateQuery(flow.file, node);
  flow.update(object, (fact) =>
    losesTrack || fact.chain.protocol.holds(type)
      ? escaped(without(fact, object))
      : flow.lose(fact, object),
  );
}

function move(flow: Flow, receiver: Reference, node: Node, effectOn: (fact: Fact) => Effect): void {
  const before = flow.state.facts.filter(({ references }) => references.includes(receiver));
  flow.update(receiver, (fact) => {
    const effect = effectOn(fact);
    const { call, unless } = effect;
    const { state, last, loan } = fact;
    if (effect.losesTrack) return escaped(without(fact, receiver));
    const history = { node, isSkipped: false, previous: fact.history };
    if (!call) return withResult(flow, fact, { ...fact, history }, receiver, node, effect);

    const next = state?.after(call);
    if (state && !next) {
      // The code that it was lent to may have made the calls that are missing.
      if (!loan) refuse(flow, fact, before, { node, call, isByOthers: false });
      // What a mutable builder does next would only repeat this fault.
      return fact.chain.protocol.immutable
        ? flow.lose({ ...fact, mustFinish: false }, receiver)
        : [];
    }
    if (fact.stale.includes(receiver)) {
      flow.analysis.findings.addFault({ kind: "shared", node, call, last });
      return [];
    }
    if (loan) flow.analysis.findings.noteUsedAfter(loan);
    const movedAt = state && leavesAsItIs(state, call) ? fact.movedAt : node;
    const moved = { ...fact, state: next, last: node, movedAt, history, loan: undefined };
    const paths = unless && next !== state ? pathsWhere(flow, fact.paths, unless) : [];
    const skipped = { ...fact, paths, history: { ...history, isSkipped: true } };
    const outcomes = paths.length > 0 ? [moved, skipped] : [moved];
    return outcomes.flatMap((one) => withResult(flow, fact, one, receiver, node, effect));
  });
}

/** `others` are the facts about the same receiver on all paths. */
function refuse(
  flow: Flow,
  fact: Fact,
  others: readonly Fact[],
  refused: Pick<Refused, "node" | "call" | "isByOthers">,
): void {
  const { chain, state, last } = fact;
  const history: PastCall[] = [];
  for (let past: PastCall | undefined = fact.history; past; past = past.previous)
    history.push(past);
  flow.analysis.findings.addFault({
    kind: "refused",
    ...refused,
    chain,
    state: state as State,
    last,
    history: history.reverse(),
    isSometimesRight: others.some(
      (other) => other.chain.protocol === chain.protocol && other.state?.after(refused.call),
    ),
  });
}

/** The facts after a call that took a builder from `old` to `moved`. */
function withResult(
  flow: Flow,
  old: Fact,
  moved: Fact,
  receiver: Reference,
  node: Node,
  { call, result }: Effect,
): Fact[] {
  const value = resultReference(node);
  const separate = { ...moved, references: [value], stale: [], isGrowing: false, isExposed: false };
  const excused = (fact: Fact): Fact[] => flow.lose({ ...fact, mustFinish: false }, receiver);
  const { immutable, isStep, isResource } = old.chain.protocol;

  if (immutable) {
    if (result === "same" || result === "copy")
      return [...excused(old), { ...separate, mustFinish: true }];
    if (!call && result === "value") return flow.lose(old, receiver);
    if (result === "value") flow.drop({ ...moved, mustFinish: true });
    return excused(old);
  }
  if (result === "copy") return [...excused(moved), separate];
  if (result === "hidden") return escaped(without(moved, receiver));
  if (result === "same") {
    const branches = node.type === "CallExpression" && node.arguments.some(runsInPlace);
    const isGrowing = isStep && (moved.isGrowing || !!call || branches);
    return [{ ...without(withAlias(moved, receiver, value), receiver), isGrowing }];
  }
  // In `list.item().end()`, the part may lead back to a builder that nothing else refers to.
  if (result === "part" && moved.references.length === 1 && !isResource) return [];
  return flow.lose({ ...moved, isGrowing: false }, receiver);
}
