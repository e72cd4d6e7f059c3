import type { Machine, State } from "../order/machine.js";

// Where a step is while the promises of its calls have yet to settle. It is where the last call
// that succeeded has led, whatever the order in which they settle.

export type Place = State | Move;

/** A call that has returned a promise, or several in a row that lead to the same state. */
interface Move {
  readonly to: State;
  /** Where the step is if the calls that are still open fail. Once one has succeeded, it is `to`. */
  from: Place;
  /** How many of the calls are pending: the step will learn their outcome. */
  pending: number;
  /** How many have a promise that nobody has awaited, so that the step cannot learn it. */
  unknown: number;
  /** As in `State`. */
  readonly self: () => Move;
}

export function isSettled(place: Place): place is State {
  return "stacks" in place;
}

/**
 * The step's state for each way in which its pending calls may end. In the first one they succeed.
 * A call whose outcome is unknown adds what it would allow to each state before it.
 */
export function possibleStates(machine: Machine, place: Place): [State, ...State[]] {
  if (isSettled(place)) return [place];
  const { to, from, pending, unknown } = place;
  const before = possibleStates(machine, from);
  const states = unknown > 0 ? before.map((state) => machine.either(state, to)) : before;
  return [...new Set(pending > 0 ? [to, ...states] : states)] as [State, ...State[]];
}

/** The move that counts one more call. */
export function moveFrom(machine: Machine, from: Place, to: State): Move {
  if (!isSettled(from) && from.to === to) return from;
  // Calls that nobody awaits never settle. With none pending, one state stands for them all.
  const [only, other] = possibleStates(machine, from);
  const move: Move = { to, from: other ? from : only, pending: 0, unknown: 0, self: () => move };
  return move;
}

/** The same place, without the last moves if all their calls have settled. */
export function withoutSettled(place: Place): Place {
  return isSettled(place) || place.pending + place.unknown > 0 ? place : withoutSettled(place.from);
}
