import type { OrderNode } from "../order/tree.js";
import { type Arrow, arrowBy, type Graph } from "./graph.js";

/** How a node joins its neighbours: the arrows into it, and the states in which it can be left. */
interface Span {
  readonly entries: readonly Arrow[];
  readonly exits: readonly number[];
  readonly canSkip: boolean;
}

const nothing: Span = { entries: [], exits: [], canSkip: true };

/**
 * A graph with a start state, and one state for each piece as it is written (Glushkov's
 * construction). Rules, counts and any-order groups are single pieces, so nothing is unrolled.
 */
export function graphOfPieces(order: OrderNode): Graph {
  const arrowsFrom: Set<Arrow>[] = [new Set()];

  function connect(exits: readonly number[], entries: readonly Arrow[]): void {
    for (const exit of exits) for (const entry of entries) arrowsFrom[exit]?.add(entry);
  }

  function inSequence(first: Span, second: Span): Span {
    connect(first.exits, second.entries);
    return {
      entries: first.canSkip ? [...first.entries, ...second.entries] : first.entries,
      exits: second.canSkip ? [...first.exits, ...second.exits] : second.exits,
      canSkip: first.canSkip && second.canSkip,
    };
  }

  function span(node: OrderNode): Span {
    if (node.kind === "sequence") return node.parts.map(span).reduce(inSequence, nothing);
    if (node.kind === "choice") return node.parts.map(span).reduce(either);
    if (node.kind === "repeat" && node.max === 0) return nothing;
    if (node.kind === "repeat" && node.min <= 1 && (node.max === 1 || node.max === Infinity)) {
      const body = span(node.body);
      if (node.max === Infinity) connect(body.exits, body.entries);
      return node.min === 0 ? either(body, nothing) : body;
    }
    const state = arrowsFrom.length;
    arrowsFrom.push(new Set());
    return { entries: [arrowBy(node, state)], exits: [state], canSkip: false };
  }

  const { exits } = inSequence({ entries: [], exits: [0], canSkip: false }, span(order));
  return arrowsFrom.map((arrows, state) => ({
    names: [],
    isEnd: exits.includes(state),
    arrows: [...arrows],
  }));
}

function either(one: Span, other: Span): Span {
  return {
    entries: [...one.entries, ...other.entries],
    exits: [...one.exits, ...other.exits],
    canSkip: one.canSkip || other.canSkip,
  };
}
