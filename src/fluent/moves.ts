import type { State } from "../order/machine.js";
import type { Cursor } from "./cursor.js";
import { stillPending, wrongOrder } from "./errors.js";
import { alwaysOn, isFunction } from "./members.js";
import { moveFrom, type Place, withoutSettled } from "./place.js";
import type { AsyncCall, Outcome } from "./types.js";

// Whether a call may be made now, and where the step is once its promise has settled.

/** The state after a call of the order. It throws if the call is not allowed now. */
export function stateAfter(cursor: Cursor, number: number): State {
  const { machine, grammar } = cursor.blueprint();
  return agreed(cursor, grammar.methods[number] as string, (state) => machine.move(state, number));
}

/**
 * Where a call leads, however the pending calls end. It throws if there is no such state.
 *
 * @param lead - Where the call leads from one state, if it is allowed there.
 */
export function agreed(
  cursor: Cursor,
  call: string,
  lead: (state: State) => State | undefined,
): State {
  const { machine, grammar } = cursor.blueprint();
  const targets = cursor.states().map(lead);
  const [first] = targets;
  if (first && targets.every((target) => target && machine.isSame(target, first))) return first;
  if (targets.some(Boolean)) throw stillPending(call);
  const next = machine.nextCalls(cursor.state());
  const canFork = isFunction(cursor.instance.clone);
  throw wrongOrder(call, next, alwaysOn(cursor.instance, grammar), grammar.properties, canFork);
}

/** Follows a call that leads from one place to a state, and has returned a promise. */
export function track(cursor: Cursor, from: Place, to: State): AsyncCall {
  const move = moveFrom(cursor.blueprint().machine, from, to);
  let open: "unknown" | "pending" | undefined = "unknown";
  move.unknown++;
  cursor.moveTo(move);

  return (outcome: Outcome) => {
    if (!open) return;
    move[open]--;
    open = outcome === "unknown" || outcome === "pending" ? outcome : undefined;
    if (open) move[open]++;
    if (outcome === "succeeded") move.from = to;
    cursor.moveTo(withoutSettled(cursor.place()));
  };
}
