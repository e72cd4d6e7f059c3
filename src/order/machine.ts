import { after } from "./after.js";
import { canEnd } from "./can-end.js";
import { bottom, distinct, push, type Stack } from "./stack.js";
import type { Grammar } from "./tree.js";

/** What is left of an order at run time. */
export interface State {
  readonly stacks: readonly Stack[];
  /** The moves worked out so far, by the method's number, so that a repeated move is one lookup. */
  next: (State | undefined)[];
  /** What `isUsedUp` found, once it has been asked. */
  usedUp: boolean | undefined;
  /** Gives this state. A step holds it in the state's place, out of reach of a deep freeze. */
  readonly self: () => State;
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
  /** Whether no call of the order may follow. */
  isUsedUp(state: State): boolean;
  /** Whether no call at all may follow, not even one of `always`. */
  isFinished(state: State): boolean;
  /** Whether two states allow the same chains, as the start of `a* b` and the state after `a` do. */
  isSame(one: State, other: State): boolean;
  /** The state that allows the chains of both. */
  either(one: State, other: State): State;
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

  function isUsedUp(state: State): boolean {
    state.usedUp ??= !methods.some((_, number) => move(state, number));
    return state.usedUp;
  }

  const isFinished = (state: State): boolean => !hasAlways && isUsedUp(state);

  // Rules that recurse could be compared for ever, and each level is dearer than the last. So the
  // search ends after this many stacks. The larger figure reaches the end of the longest count.
  const mostCompared = grammar.rules.size > 0 ? 200 : 2000;

  function isSame(first: State, second: State): boolean {
    // Each pair is where the same calls lead from the two. The list grows while it is read.
    const pairs: [State, State][] = first === second ? [] : [[first, second]];
    let compared = 0;
    for (const [one, other] of pairs) {
      compared += one.stacks.length + other.stacks.length;
      if (isWhole(one) !== isWhole(other)) return false;
      for (const number of methods.keys()) {
        const [left, right] = [move(one, number), move(other, number)];
        if (left === right) continue;
        if (!left || !right) return false;
        const isNew = !pairs.some((pair) => pair[0] === left && pair[1] === right);
        if (isNew) pairs.push([left, right]);
      }
      if (compared > mostCompared) break;
    }
    return true;
  }

  function either(one: State, other: State): State {
    return stateOf(distinct([...one.stacks, ...other.stacks]));
  }

  const finish = newState([bottom]);
  return { start, finish, move, nextCalls, isWhole, isUsedUp, isFinished, isSame, either };
}

function newState(stacks: readonly Stack[]): State {
  const state: State = { stacks, next: [], usedUp: undefined, self: () => state };
  return state;
}
