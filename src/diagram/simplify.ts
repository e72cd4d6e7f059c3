import { type Arrow, distinct, type Graph, groupBy, identity, type State } from "./graph.js";

/**
 * The smallest graph in which each piece leads one way from each state. An ambiguous order can need
 * exponentially many states for that, and then keeps its forks.
 */
export function simplify(graph: Graph): Graph {
  const forking = mergeEquivalent(graph);
  const unforked = withoutForks(forking, 4 * forking.length + 100);
  const smallest = unforked && mergeEquivalent(unforked);
  return smallest && smallest.length <= 2 * forking.length + 10 ? smallest : forking;
}

/** Starts with all states in one class, and splits classes until the members of each agree. */
export function mergeEquivalent(graph: Graph): Graph {
  let classes: State[][] = [[...graph]];
  for (;;) {
    const classOf = new Map(classes.flatMap((states, to) => states.map((state) => [state, to])));
    const moves = (state: State): Arrow[] =>
      distinct(
        state.arrows.map((arrow) => ({ ...arrow, to: classOf.get(graph[arrow.to] as State) ?? 0 })),
      );
    const split = groupBy(graph, (state) => `${state.isEnd} ${moves(state).map(identity).sort()}`);
    if (split.length === classes.length) {
      return classes.map((states) => ({
        names: states.flatMap(({ names }) => names),
        isEnd: states.some(({ isEnd }) => isEnd),
        arrows: distinct(states.flatMap(moves)),
      }));
    }
    classes = split;
  }
}

/** One state for each set of states that a chain can be in, or `undefined` past `limit` sets. */
function withoutForks(graph: Graph, limit: number): Graph | undefined {
  const sets = [[0]];
  const numbers = new Map([["0", 0]]);

  function joined(alike: Arrow[]): Arrow {
    const set = [...new Set(alike.map(({ to }) => to))].sort();
    const to = numbers.get(`${set}`) ?? sets.push(set) - 1;
    numbers.set(`${set}`, to);
    return { ...(alike[0] as Arrow), to };
  }

  const result: State[] = [];
  for (const set of sets) {
    if (sets.length > limit) return undefined;
    const states = set.map((number) => graph[number] as State);
    const arrows = states.flatMap((state) => state.arrows);
    result.push({
      names: [],
      isEnd: states.some(({ isEnd }) => isEnd),
      arrows: groupBy(arrows, ({ key }) => key).map(joined),
    });
  }
  return result;
}
