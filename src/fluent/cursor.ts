import type { Machine, State } from "../order/machine.js";
import { stillPending, wrongOrder } from "./errors.js";

export type AnyMethod = (...args: unknown[]) => unknown;

/** An instance of the author's class. */
export interface Target {
  clone?(): unknown;
}

/** Where a chain is from the start of a call until it returns or its promise settles. */
const pending: State = { stacks: [], next: [] };

/**
 * Where one chain is in its order. Every builder has its own prototype, which makes code that reads
 * a builder slow, so the state lives here, in a class that all of them share.
 */
export class Cursor {
  readonly #machine: Machine;
  readonly #target: Target;
  #state: State;

  constructor(machine: Machine, target: Target, state: State) {
    this.#machine = machine;
    this.#target = target;
    this.#state = state;
  }

  /**
   * The builder's side of one of the author's methods. The usual path calls nothing else, because
   * V8 inlines only so much into one chain, and helpers would use that up.
   */
  static checked(method: AnyMethod, number: number): AnyMethod {
    return function (this: { "~cursor": Cursor }, ...args: unknown[]): unknown {
      const cursor = this["~cursor"];
      const target = cursor.#target;
      const from = cursor.#state;
      const to = from.next[number] || cursor.move(number);
      cursor.#state = pending;
      try {
        const result = method.apply(target, args);
        cursor.#state = to;
        return result === target ? this : cursor.handBack(this, result, from);
      } catch (error) {
        cursor.#state = from;
        throw error;
      }
    };
  }

  checkIdle(call: string): void {
    if (this.#state === pending) throw stillPending(call);
  }

  fork(): Cursor {
    const target = this.#target;
    const copy = target.clone?.();
    if (copy === target || !(copy instanceof target.constructor)) {
      throw new TypeError("$fork() needs a clone() method that returns a new instance");
    }
    return new Cursor(this.#machine, copy, this.#state);
  }

  private move(number: number): State {
    const { names, always, move } = this.#machine;
    const call = names[number] as string;
    this.checkIdle(call);
    const to = move(this.#state, number);
    if (to) return to;
    const allowed = names.filter((_, other) => move(this.#state, other));
    throw wrongOrder(call, allowed, allowed.length === always.length);
  }

  /** A result other than the instance. A promise holds the move back until it is fulfilled. */
  private handBack(builder: object, result: unknown, from: State): unknown {
    if (!isPromise(result)) return result;
    const to = this.#state;
    this.#state = pending;
    return result.then(
      (value) => {
        this.#state = to;
        return value === this.#target ? builder : value;
      },
      (error) => {
        this.#state = from;
        throw error;
      },
    );
  }
}

// Not any thenable: calling `then` on a lazy query object would run it.
function isPromise(value: unknown): value is Promise<unknown> {
  return (value as Promise<unknown> | undefined)?.[Symbol.toStringTag] === "Promise";
}
