import { type Graph, identity, type State } from "./graph.js";

/** Below this many targets, the arrows themselves are easier to follow than a skip. */
const worthSkipping = 3;

/**
 * In `a? b? c? d? e` each state has an arrow to every later one. Where a state offers all that
 * another does, one skip to that other state replaces those arrows.
 */
export function withSkips(graph: Graph): Graph {
  const largestFirst = [...graph].sort((one, other) => size(other) - size(one));
  const targets = largestFirst.filter(
    ({ arrows }) => new Set(arrows.map(({ to }) => to)).size >= worthSkipping,
  );
  return graph.map((state) => {
    const offered = new Set(state.arrows.map(identity));
    const target = targets.find(
      (other) =>
        size(other) < size(state) &&
        (state.isEnd || !other.isEnd) &&
        other.arrows.every((arrow) => offered.has(identity(arrow))),
    );
    if (!target) return state;
    const covered = new Set(target.arrows.map(identity));
    const arrows = state.arrows.filter((arrow) => !covered.has(identity(arrow)));
    return { ...state, arrows, skipTo: graph.indexOf(target) };
  });
}

function size(state: State): number {
  return state.arrows.length + Number(state.isEnd);
}
