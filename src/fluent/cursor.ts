import type { State } from "../order/machine.js";
import { detached } from "./errors.js";
import type { AsyncCall, Blueprint, Hidden, Instance, MethodName } from "./types.js";

export interface HasCursor {
  // An ordinary name, because V8 reads that faster than a symbol or a private field.
  readonly "~cursor": Cursor;
}

/** The calls that have led to a step's state, and whose promises have yet to settle. */
export interface Unsettled {
  /** Where the step goes back to if all of them fail. */
  fallback: State;
  readonly calls: Set<AsyncCall>;
  /** Those of them that other calls must wait for. */
  readonly pending: Set<AsyncCall>;
}

const copies = /* @__PURE__ */ new WeakMap<Cursor, Cursor>();

/**
 * An instance, and where its chain is in the order. Each order's steps have a prototype of their
 * own, which makes code that reads a step slow, so the state lives here, in one class for all.
 *
 * Its fields are public, for two kinds of outsiders: a proxy around a step cannot read a private
 * field, and a test runner that compares two steps cannot see one.
 */
export class Cursor {
  declare readonly instance: Instance;
  /** The instance that the chain began with. */
  declare readonly origin: Instance;
  /** Keeps apart two steps whose instances cannot be compared. */
  declare serial: number;
  declare readonly blueprint: Hidden<Blueprint>;
  /** While a call runs or is pending, this is already the state that it leads to. */
  declare state: Hidden<State>;
  declare unsettled: Hidden<Unsettled> | undefined;

  constructor(
    blueprint: Hidden<Blueprint>,
    instance: Instance,
    state: State,
    origin: Instance,
    serial: number,
  ) {
    this.instance = instance;
    this.origin = origin;
    this.serial = serial;
    this.blueprint = blueprint;
    this.state = state.hidden;
    this.unsettled = undefined;
  }

  /** This cursor, or its copy if it was frozen along with whatever holds the step. */
  writable(): Cursor {
    // A write is much quicker than `Object.isFrozen`, and every call pays for this.
    const { serial } = this;
    try {
      this.serial = serial;
      return this;
    } catch {
      const copy = copies.get(this) ?? Object.assign(Object.create(Cursor.prototype), this);
      copies.set(this, copy);
      return copy;
    }
  }

  /**
   * What a console or a test runner shows of a step. Only `JSON.stringify` passes a key, and from
   * that the instance stays hidden.
   */
  toJSON(key?: string): { instance: Instance; next: string[] } | undefined {
    if (key !== undefined) return undefined;
    return { instance: this.instance, next: this.blueprint().machine.nextCalls(this.state()) };
  }
}

export function cursorOf(step: Partial<HasCursor> | undefined, call: MethodName): Cursor {
  const cursor = step?.["~cursor"];
  if (!cursor) throw detached(call);
  return cursor.writable();
}
