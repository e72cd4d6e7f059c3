import type { State } from "../state.js";
import type { Node } from "../syntax.js";
import type { Chain, PastCall } from "./state/flow-state.js";

export type Finding = Refused | Dropped | Shared;

/** A call, or an `await`, that the order does not allow on some path. */
export interface Refused {
  readonly kind: "refused";
  readonly chain: Chain;
  readonly node: Node;
  readonly call: string;
  readonly state: State;
  /** The call of the order that came before it on that path. */
  readonly last: Node;
  /** All the calls before it on that path, the first one first. */
  readonly history: readonly PastCall[];
  /** Whether `node` is not the call, but the builder as it is given to code that makes the call. */
  readonly isByOthers: boolean;
  /** Whether there are other paths, on which it is allowed. */
  readonly isSometimesRight: boolean;
}

/** A chain that is not whole when the last reference to it goes. */
export interface Dropped {
  readonly kind: "dropped";
  readonly chain: Chain;
  /** The last call of the chain. For a resource, its start. */
  readonly node: Node;
  readonly state: State;
  /** The `return`, `throw`, `await` or assignment that loses it, if it is one of those. */
  readonly lostAt: Node | undefined;
}

/** A call through a variable from whose builder another chain has been grown. */
export interface Shared {
  readonly kind: "shared";
  readonly node: Node;
  readonly call: string;
  readonly last: Node;
}

/**
 * What has gone wrong in one file. A loop finds a fault in every round, so only the first at each
 * place is kept.
 *
 * A function that cannot be read may finish a resource that it is given. Its caller shows whether
 * it does: after `await work(client); client.release()`, `work` is known not to, and its rejection
 * is a leak. So such a leak waits until the whole file has been followed.
 */
export class Findings {
  readonly #faults = new Map<Node, Finding>();
  readonly #drops = new Map<Node | Chain, Dropped>();
  readonly #leaksAfter = new Map<Node, Dropped[]>();
  readonly #usedAfter = new Set<Node>();
  readonly #leftAfter = new Set<Node>();

  addFault(finding: Refused | Shared): void {
    if (!this.#faults.has(finding.node)) this.#faults.set(finding.node, finding);
  }

  addDrop(finding: Dropped): void {
    const key = finding.chain.protocol.immutable ? finding.node : finding.chain;
    if (!this.#drops.has(key)) this.#drops.set(key, finding);
  }

  /** An exception loses a resource that was lent at `loan`. */
  addLeakAfter(loan: Node, finding: Dropped): void {
    const leaks = this.#leaksAfter.get(loan) ?? [];
    leaks.push(finding);
    this.#leaksAfter.set(loan, leaks);
  }

  /** On some path, the lender goes on using the resource. */
  noteUsedAfter(loan: Node): void {
    this.#usedAfter.add(loan);
  }

  /** On some path with no exception, the lender does no more with the resource. */
  noteLeftAfter(loan: Node): void {
    this.#leftAfter.add(loan);
  }

  list(): Finding[] {
    for (const [loan, leaks] of this.#leaksAfter) {
      const isOnlyLent = this.#usedAfter.has(loan) && !this.#leftAfter.has(loan);
      if (isOnlyLent) for (const leak of leaks) this.addDrop(leak);
    }
    return [...this.#faults.values(), ...this.#drops.values()];
  }
}
