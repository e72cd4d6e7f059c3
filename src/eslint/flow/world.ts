import type { State } from "../state.js";
import type { Node } from "../syntax.js";
import type { Holder } from "./holders.js";
import { either, type Paths } from "./paths.js";
import type { Protocol } from "./subject.js";

/** The builders that begin at one point of the program. */
export interface Chain {
  readonly id: number;
  readonly protocol: Protocol;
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
  readonly holders: readonly Holder[];
  /** The holders that were left behind when a longer chain was kept elsewhere. */
  readonly behind: readonly Holder[];
  /** Whether the expression under way has made a call of the order on it. */
  readonly isGrowing: boolean;
  readonly isOwed: boolean;
  /** Whether other code can reach it, through a field or a closure. */
  readonly isExposed: boolean;
  readonly last: Node;
  readonly paths: Paths;
}

/** All that is known at one point of a function. */
export interface World {
  readonly facts: readonly Fact[];
  readonly paths: Paths;
}

export const unreachable: World = { facts: [], paths: [] };

export function isReachable(world: World): boolean {
  return world.paths.length > 0;
}

/** Counts, recursion and `&` have too many states to follow them all. This also ends every loop. */
const mostFactsPerChain = 32;

/** Where two ways meet. It is `one` itself if `other` adds nothing. */
export function joined(one: World, other: World): World {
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
  const ids = (holders: readonly Holder[]): number[] => holders.map(({ id }) => id).sort();
  const { chain, state, isGrowing, isOwed, isExposed } = fact;
  const flags = [isGrowing, isOwed, isExposed];
  return `${chain.id} ${state?.id} ${ids(fact.holders)} ${ids(fact.behind)} ${flags}`;
}

/** Applies to every path a test's outcome, or the end of what was known of a variable. */
export function withPaths(world: World, change: (paths: Paths) => Paths): World {
  const paths = change(world.paths);
  if (paths.length === 0) return unreachable;
  const facts = world.facts.map((fact) => ({ ...fact, paths: change(fact.paths) }));
  return { facts: facts.filter((fact) => fact.paths.length > 0), paths };
}
