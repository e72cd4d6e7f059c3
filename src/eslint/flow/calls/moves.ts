import type { TSESTree } from "@typescript-eslint/utils";
import { type Call, memberName, type Node, runsInPlace } from "../../syntax.js";
import type { Fact } from "../state/flow-state.js";
import { type Reference, resultReference } from "../state/references.js";
import { escaped, type Flow, type Value, withAlias, without } from "../walk/flow.js";
import { type Effect, effectsIn, isStateQuery } from "./effects.js";

// What a call, an `await` and the reading of a property do to the facts about a builder.

export function callMethod(flow: Flow, receiver: Reference, node: Call): Value {
  const effectOn = effectsIn(flow.file)(node);
  move(flow, receiver, node, (fact) => effectOn(fact.chain.protocol));
  return resultReference(node);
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
    const { call } = effect;
    const { state, last } = fact;
    if (effect.losesTrack) return escaped(without(fact, receiver));
    if (!call) return withResult(flow, fact, fact, receiver, node, effect);

    const next = state?.after(call);
    if (state && !next) {
      const isSometimesRight = before.some((other) => other.state?.after(call));
      flow.analysis.note({ kind: "refused", node, call, state, last, isSometimesRight }, node);
      // What a mutable builder does next would only repeat this fault.
      return fact.chain.protocol.immutable
        ? flow.lose({ ...fact, mustFinish: false }, receiver)
        : [];
    }
    if (fact.stale.includes(receiver)) {
      flow.analysis.note({ kind: "shared", node, call, last }, node);
      return [];
    }
    return withResult(flow, fact, { ...fact, state: next, last: node }, receiver, node, effect);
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
  const { immutable, isStep } = old.chain.protocol;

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
  if (result === "part" && moved.references.length === 1) return [];
  return flow.lose({ ...moved, isGrowing: false }, receiver);
}
