import type { CheckedTable } from "../machine/table.js";
import type { OrderNode, StateTable } from "../order/tree.js";

/** States by number. A chain of an order starts in state 0. */
export type Graph = readonly State[];

export interface State {
  /** What a table's author called it. A state that stands for several has all their names. */
  readonly names: readonly string[];
  readonly isEnd: boolean;
  readonly arrows: readonly Arrow[];
  /** A state to which the chain may move on with no call. */
  readonly skipTo?: number;
}

/** A move by one piece that is drawn whole: a call, a rule, a count or an any-order group. */
export interface Arrow {
  readonly piece: OrderNode;
  /** Equal for pieces that are written alike. */
  readonly key: string;
  readonly to: number;
}

export function arrowBy(piece: OrderNode, to: number): Arrow {
  return { piece, key: keyOf(piece), to };
}

/** Equal for arrows that have the same piece and target. */
export function identity({ key, to }: Arrow): string {
  return `${to} ${key}`;
}

export function distinct(arrows: readonly Arrow[]): Arrow[] {
  return [...new Map(arrows.map((arrow) => [identity(arrow), arrow])).values()];
}

export type Group<Item> = [Item, ...Item[]];

/** The items that share a key, in order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, key: (item: Item) => Key): Group<Item>[] {
  const groups = new Map<Key, Group<Item>>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return [...groups.values()];
}

export function graphOfTable({ start, states, end }: StateTable): Graph {
  const names = [...new Set([`${start}`, ...Object.keys(states)])];
  const ends = end && [end].flat().map(String);
  return names.map((name) => {
    const arrows = Object.entries(states[name] ?? {}).map(([method, target]) =>
      arrowBy({ kind: "call", name: method }, names.indexOf(`${target}`)),
    );
    return { names: [name], isEnd: ends ? ends.includes(name) : arrows.length === 0, arrows };
  });
}

/** With more states than this, a target that has them all is one arrow, to "any state". */
const mostTargetsDrawn = 2;

export function graphOfMachine({ start, states }: CheckedTable): {
  graph: Graph;
  starts: number[];
} {
  const names = [...states.keys()];
  const anyState = names.length;
  const numbersOf = (targets: readonly string[]): number[] => {
    const numbers = [...new Set(targets)].map((target) => names.indexOf(target));
    return numbers.length === names.length && names.length > mostTargetsDrawn
      ? [anyState]
      : numbers;
  };
  const graph = [...states].map(([state, moves]): State => {
    const arrows = [...moves].flatMap(([name, targets]) =>
      numbersOf(targets).map((to) => arrowBy({ kind: "call", name: String(name) }, to)),
    );
    return { names: [state], isEnd: arrows.length === 0, arrows };
  });
  const starts = numbersOf(start);
  const reached = [...starts, ...graph.flatMap(({ arrows }) => arrows.map(({ to }) => to))];
  if (reached.includes(anyState)) graph.push({ names: ["any state"], isEnd: false, arrows: [] });
  return { graph, starts };
}

function keyOf(node: OrderNode): string {
  if ("name" in node) return `${node.kind} ${JSON.stringify(node.name)}`;
  if (node.kind === "repeat") return `(${keyOf(node.body)}){${node.min},${node.max}}`;
  const parts = node.parts.map(keyOf);
  return `${node.kind}(${node.kind === "sequence" ? parts : parts.sort()})`;
}
