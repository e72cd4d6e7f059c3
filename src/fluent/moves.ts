import type { State } from "../order/machine.js";
import { type Cursor, cursorOf, type HasCursor, type Unsettled } from "./cursor.js";
import { stillPending, wrongOrder } from "./errors.js";
import { alwaysOn } from "./members.js";
import type { AsyncCall, MethodName } from "./types.js";

// Whether a call may be made now, and where the step is once its promise has settled.

/** The state after a call of the order. It throws if the call is not allowed now. */
export function stateAfter(cursor: Cursor, number: number): State {
  const { machine, grammar } = cursor.blueprint();
  const call = grammar.methods[number] as string;
  const state = cursor.state();
  const to = machine.move(state, number);
  const stays = (next: State | undefined): boolean => !!next && machine.isSame(next, state);
  const unsettled = cursor.unsettled?.();

  if (unsettled?.pending.size) {
    // The pending calls may yet fail, so this one must end up in the same step either way.
    if (stays(to) && stays(machine.move(unsettled.fallback, number))) return to as State;
    if (to || !stays(unsettled.fallback)) throw stillPending(call);
  }
  if (!to) throw refusal(cursor, call);
  // Nobody waits for the unsettled calls, so the chain goes on as if they had succeeded.
  if (unsettled && stays(to)) unsettled.fallback = to;
  else if (unsettled) cursor.unsettled = undefined;
  return to;
}

export function refusal(cursor: Cursor, call: string): Error {
  const { machine, grammar } = cursor.blueprint();
  const always = alwaysOn(cursor.instance, grammar);
  return wrongOrder(call, machine.nextCalls(cursor.state()), always, grammar.properties);
}

/** The cursor for a helper, which cannot run while a pending call may yet move the step back. */
export function settledCursor(step: HasCursor, helper: string): Cursor {
  const cursor = cursorOf(step, helper);
  const unsettled = cursor.unsettled?.();
  const { isSame } = cursor.blueprint().machine;
  if (unsettled?.pending.size && !isSame(unsettled.fallback, cursor.state())) {
    throw stillPending(helper);
  }
  return cursor;
}

/** Notes a call that has succeeded, so that no other call's failure takes the step back. */
export function confirm(cursor: Cursor): void {
  if (cursor.unsettled) cursor.unsettled().fallback = cursor.state();
}

/** Follows a call that has moved a step, and has returned a promise. */
export function track(
  step: HasCursor,
  name: MethodName,
  from: State,
  to: State,
): AsyncCall | undefined {
  const cursor = cursorOf(step, name);
  // The method has called back, and that code has taken the chain further.
  if (!cursor.blueprint().machine.isSame(cursor.state(), to)) return undefined;

  const unsettled: Unsettled = cursor.unsettled?.() ?? {
    fallback: from,
    calls: new Set(),
    pending: new Set(),
  };
  const { calls, pending } = unsettled;
  const call: AsyncCall = {
    setPending(isPending) {
      if (isPending && calls.has(call)) pending.add(call);
      else pending.delete(call);
    },
    settle(failed) {
      pending.delete(call);
      // The step may have been frozen meanwhile, which gives it another cursor.
      const now = cursorOf(step, name);
      if (!calls.delete(call) || now.unsettled?.() !== unsettled) return;
      if (!failed) confirm(now);
      if (calls.size > 0) return;
      now.state = unsettled.fallback.hidden;
      now.unsettled = undefined;
    },
  };
  calls.add(call);
  cursor.unsettled = () => unsettled;
  return call;
}
