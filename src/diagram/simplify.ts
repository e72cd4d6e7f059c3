import {
  type Arrow,
  distinct,
  type Graph,
  type Group,
  groupBy,
  identity,
  type State,
} from "./graph.js";

// How many states it is worth to be rid of the forks, given how many there are with them.
// More are tried than drawn, because some of them merge again.
const mostStatesDrawn = (forking: number): number => 2 * forking + 10;
const mostStatesTried = (forking: number): number => 4 * forking + 100;

/**
 * The smallest graph in which each piece leads one way from each state. An ambiguous order can need
 * exponentially many states for that, and then keeps its forks.
 */
export function simplify(graph: Graph): Graph {
  const forking = mergeEquivalent(graph);
  const unforked = withoutForks(forking, mostStatesTried(forking.length));
  const smallest = unforked && mergeEquivalent(unforked);
  return smallest && smallest.length <= mostStatesDrawn(forking.length) ? smallest : forking;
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

  function joined(alike: Group<Arrow>): Arrow {
    const set = [...new Set(alike.map(({ to }) => to))].sort();
    const key = `${set}`;
    if (!numbers.has(key)) {
      numbers.set(key, sets.length);
      sets.push(set);
    }
    return { ...alike[0], to: numbers.get(key) as number };
  }

  const result: State[] = [];
  // An array's loop also visits what is added to it on the way.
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
