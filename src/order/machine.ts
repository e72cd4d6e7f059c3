import { after } from "./after.js";
import { canEnd } from "./can-end.js";
import { bottom, push, type Stack } from "./stack.js";
import type { Grammar } from "./tree.js";

/** What is left of an order at run time. */
export interface State {
  readonly stacks: readonly Stack[];
  /** The moves worked out so far, by the method's number, so that a repeated move is one lookup. */
  next: (State | undefined)[];
  /** What `isFinished` found, once it has been asked. */
  finished: boolean | undefined;
  /** Gives this state. A step holds it in the state's place, out of reach of a deep freeze. */
  readonly hidden: () => State;
}

/** An order's states, worked out as chains reach them. */
export interface Machine {
  readonly start: State;
  /** The state in which the whole order is used up. */
  readonly finish: State;
  /** The state after a call, or `undefined` if it is not allowed. `number` indexes `Grammar.methods`. */
  move(from: State, number: number): State | undefined;
  /** The calls of the order that may come next. */
  nextCalls(state: State): string[];
  /** Whether a chain may end here. */
  isWhole(state: State): boolean;
  /** Whether no call at all may follow. */
  isFinished(state: State): boolean;
  /** Whether two states are one step, as are the start of `(a | b)* c` and the state after `a`. */
  isSame(one: State, other: State): boolean;
}

/** Counts and recursion have endless states. Past this many characters of keys, all are dropped. */
const cacheSize = 500_000;

/** What a state takes beside its key, counted as characters. */
const stateSize = 200;

export function machineFor(grammar: Grammar): Machine {
  const { methods, always } = grammar;
  const hasAlways = grammar.allowsOthers || always.length + grammar.alwaysSymbols.length > 0;
  const start: State = newState([push([grammar.root], bottom)]);
  const states = new Map<string, State>();
  let used = 0;

  function stateOf(stacks: Stack[]): State {
    const key = `${stacks.map((stack) => stack.key).sort()}`;
    let state = states.get(key);
    if (state) return state;
    used += key.length + stateSize;
    if (used > cacheSize) {
      for (const dropped of [start, ...states.values()]) dropped.next = [];
      states.clear();
      used = 0;
    }
    state = newState(stacks);
    states.set(key, state);
    return state;
  }

  function move(from: State, number: number): State | undefined {
    const known = from.next[number];
    if (known) return known;
    const stacks = after(from.stacks, methods[number] as string, grammar);
    if (stacks.length === 0) return undefined;
    const to = stateOf(stacks);
    from.next[number] = to;
    return to;
  }

  const nextCalls = (state: State): string[] => methods.filter((_, number) => move(state, number));

  const isWhole = (state: State): boolean => canEnd(state.stacks, grammar.skippable);

  function isFinished(state: State): boolean {
    state.finished ??= !hasAlways && !methods.some((_, number) => move(state, number));
    return state.finished;
  }

  function isSame(one: State, other: State): boolean {
    if (one === other) return true;
    const movesAlike = (_: string, number: number): boolean =>
      move(one, number) === move(other, number);
    return isWhole(one) === isWhole(other) && methods.every(movesAlike);
  }

  const finish = newState([bottom]);
  return { start, finish, move, nextCalls, isWhole, isFinished, isSame };
}

function newState(stacks: readonly Stack[]): State {
  const state: State = { stacks, next: [], finished: undefined, hidden: () => state };
  return state;
}
