import type { State } from "../../state.js";
import type { Node } from "../../syntax.js";
import type { Protocol } from "../subject.js";
import { either, type Paths } from "./paths.js";
import type { Reference } from "./references.js";

/** The builders that begin at one point of the program. */
export interface Chain {
  readonly id: number;
  readonly protocol: Protocol;
  readonly start: Node;
}

/** A call that has been made on a builder, or the expression that made the builder. */
export interface PastCall {
  readonly node: Node;
  /** Whether it was passed over on these paths, by the guard in its `Meaning`. */
  readonly isSkipped: boolean;
  readonly previous: PastCall | undefined;
}

/**
 * One builder, as it is on some paths. Each fact stands alone, so a fault in any is a fault of the
 * program, and to discard one can only make the analysis quieter.
 */
export interface Fact {
  readonly chain: Chain;
  /** Unknown once other code has had the builder. */
  readonly state: State | undefined;
  /** Everything that refers to the builder on those paths. */
  readonly references: readonly Reference[];
  /** The references that were left behind when a longer chain was kept elsewhere. */
  readonly stale: readonly Reference[];
  /** Whether the expression under way has made a call of the order on it. */
  readonly isGrowing: boolean;
  readonly mustFinish: boolean;
  /** Whether other code can reach it, through a field or a closure. */
  readonly isExposed: boolean;
  /** The last call of the order, or else the start. */
  readonly last: Node;
  /** The last of those that changed its state. */
  readonly movedAt: Node;
  readonly history: PastCall;
  /** For a resource: where it was lent to code that cannot be read, if it has had no call since. */
  readonly loan: Node | undefined;
  readonly paths: Paths;
}

/** All that is known at one point of a function. */
export interface FlowState {
  readonly facts: readonly Fact[];
  readonly paths: Paths;
}

export const unreachable: FlowState = { facts: [], paths: [] };

export function isReachable(state: FlowState): boolean {
  return state.paths.length > 0;
}

/** Counts, recursion and `&` have too many states to follow them all. This also ends every loop. */
const mostFactsPerChain = 32;

/** Where two ways meet. It is `one` itself if `other` adds nothing. */
export function join(one: FlowState, other: FlowState): FlowState {
  if (one === other || !isReachable(other)) return one;
  if (!isReachable(one)) return other;
  const facts = new Map<string, Fact>();
  const counts = new Map<Chain, number>();
  const add = (fact: Fact): boolean => {
    const key = keyOf(fact);
    const known = facts.get(key);
    if (known) {
      const paths = either(known.paths, fact.paths);
      facts.set(key, { ...known, paths });
      return paths !== known.paths;
    }
    const count = counts.get(fact.chain) ?? 0;
    if (count === mostFactsPerChain) return false;
    counts.set(fact.chain, count + 1);
    facts.set(key, fact);
    return true;
  };
  for (const fact of one.facts) add(fact);
  const isNew = other.facts.map(add);
  const paths = either(one.paths, other.paths);
  return paths === one.paths && !isNew.includes(true) ? one : { facts: [...facts.values()], paths };
}

function keyOf(fact: Fact): string {
  const ids = (references: readonly Reference[]): number[] => references.map(({ id }) => id).sort();
  const { chain, state, isGrowing, mustFinish, isExposed } = fact;
  const flags = [isGrowing, mustFinish, isExposed, fact.loan?.range];
  return `${chain.id} ${state?.id} ${ids(fact.references)} ${ids(fact.stale)} ${flags}`;
}

/** Applies to every path a test's outcome, or the end of what was known of a variable. */
export function withPaths(state: FlowState, change: (paths: Paths) => Paths): FlowState {
  const paths = change(state.paths);
  if (paths.length === 0) return unreachable;
  const facts = state.facts.map((fact) => ({ ...fact, paths: change(fact.paths) }));
  return { facts: facts.filter((fact) => fact.paths.length > 0), paths };
}
