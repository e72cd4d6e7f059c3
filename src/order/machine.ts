import { after } from "./after.js";
import { canEnd } from "./can-end.js";
import { bottom, push, type Stack } from "./stack.js";
import type { Grammar } from "./tree.js";

/** A place in an order. */
export interface State {
  readonly stacks: readonly Stack[];
  /** The moves worked out so far, by the method's number, so that a repeated move is one lookup. */
  next: (State | undefined)[];
}

/** An order's states, worked out as chains reach them. */
export interface Machine {
  readonly start: State;
  /** Every method. Its index here is its number. */
  readonly names: readonly string[];
  readonly always: readonly string[];
  /** The state after a call, or `undefined` if it is not allowed. */
  move(from: State, number: number): State | undefined;
  /** Whether a chain may end here. */
  isWhole(state: State): boolean;
}

/** Counts and recursion have endless states. Past this many characters of keys, all are dropped. */
const cacheSize = 500_000;

export function machineFor(grammar: Grammar): Machine {
  const { methods, always } = grammar;
  const names = [...methods, ...always];
  const start: State = { stacks: [push([grammar.root], bottom)], next: [] };
  const states = new Map<string, State>();
  let used = 0;

  function stateOf(stacks: Stack[]): State {
    const key = `${stacks.map((stack) => stack.key).sort()}`;
    let state = states.get(key);
    if (state) return state;
    used += key.length + 200;
    if (used > cacheSize) {
      for (const dropped of [start, ...states.values()]) dropped.next = [];
      states.clear();
      used = 0;
    }
    state = { stacks, next: [] };
    states.set(key, state);
    return state;
  }

  function move(from: State, number: number): State | undefined {
    const name = names[number] as string;
    const stacks = after(from.stacks, name, grammar);
    const to = always.includes(name) ? from : stacks[0] && stateOf(stacks);
    from.next[number] = to;
    return to;
  }

  const isWhole = (state: State): boolean => canEnd(state.stacks, grammar.skippable);

  return { start, names, always, move, isWhole };
}
