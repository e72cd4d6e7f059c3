import type { State } from "../order/machine.js";
import type { Blueprint } from "./blueprint.js";
import { detached, stillPending, wrongOrder } from "./errors.js";
import type { MethodName } from "./method-names.js";

export type AnyMethod = (...args: unknown[]) => unknown;

/** An instance of the author's class. */
export type Instance = Record<MethodName, AnyMethod>;

/** Ends a pending call. One that failed puts the chain back where it was. */
export type Settle = (failed: boolean) => void;

export interface HasCursor {
  // An ordinary name, because V8 reads that faster than a symbol or a private field.
  readonly "~cursor": Cursor;
}

export function cursorOf(step: Partial<HasCursor> | undefined, call: MethodName): Cursor {
  const cursor = step?.["~cursor"];
  if (!cursor) throw detached(call);
  return cursor;
}

/**
 * An instance, and where its chain is in the order. Each order's steps have a prototype of their
 * own, which makes code that reads a step slow, so the state lives here, in one class for all.
 *
 * Its fields are public, for two kinds of outsiders: a proxy around a step cannot read a private
 * field, and a test runner that compares two steps cannot see one.
 */
export class Cursor {
  declare readonly blueprint: Blueprint;
  declare readonly instance: Instance;
  /** The instance that the chain began with. */
  declare readonly origin: Instance;
  /** Keeps apart two steps whose instances cannot be compared. */
  declare readonly serial: number;
  /** While a call is pending, this is already the state that it leads to. */
  declare state: State;
  /** How many calls of the order have yet to return or settle. */
  declare pending: number;
  /** The state in which those calls were made. */
  declare pendingFrom: State;

  constructor(
    blueprint: Blueprint,
    instance: Instance,
    state: State,
    origin: Instance,
    serial: number,
  ) {
    this.blueprint = blueprint;
    this.instance = instance;
    this.origin = origin;
    this.serial = serial;
    this.state = state;
    this.pending = 0;
    this.pendingFrom = state;
  }

  /** The state after a call of the order. It throws if the call is not allowed now. */
  stateAfter(number: number): State {
    const { machine, ordered } = this.blueprint;
    const call = ordered[number] as string;
    this.checkSettled(call);
    const to = machine.move(this.state, number);
    if (!to) throw wrongOrder(call, machine.nextCalls(this.state), this.blueprint.always);
    if (this.pending > 0 && !machine.isSame(this.state, to)) throw stillPending(call);
    return to;
  }

  /** Throws while a pending call is moving the step, since it may yet fail. */
  checkSettled(call: string): void {
    if (this.pending > 0 && !this.blueprint.machine.isSame(this.pendingFrom, this.state)) {
      throw stillPending(call);
    }
  }

  /** Counts a call that has returned a promise as pending, unless the chain has gone on since. */
  hold(from: State, to: State): Settle | undefined {
    const { isSame } = this.blueprint.machine;
    if (!isSame(this.state, to)) return undefined;
    if (this.pending > 0 && !(isSame(from, to) && isSame(this.pendingFrom, to))) return undefined;
    this.pending++;
    this.pendingFrom = from;
    let isSettled = false;
    return (failed) => {
      if (isSettled) return;
      isSettled = true;
      this.pending--;
      if (failed) this.state = from;
    };
  }

  /**
   * What a console or a test runner shows of a step. Only `JSON.stringify` passes a key, and from
   * that the instance stays hidden.
   */
  toJSON(key?: string): { instance: Instance; next: string[] } | undefined {
    if (key !== undefined) return undefined;
    return { instance: this.instance, next: this.blueprint.machine.nextCalls(this.state) };
  }
}
