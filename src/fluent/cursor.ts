import type { Machine, State } from "../order/machine.js";
import { stillPending, wrongOrder } from "./errors.js";

/** An instance of the author's class. */
export interface Target {
  clone?(): unknown;
}

/**
 * Where one chain is in its order. Every builder has its own prototype, which makes code that reads
 * a builder slow, so the state lives here, in a class that all of them share.
 */
export class Cursor {
  readonly #machine: Machine;
  readonly #target: Target;
  #state: State;
  /** Where the call in progress will lead, from its start until it returns or its promise settles. */
  #pending: State | undefined;

  constructor(machine: Machine, target: Target, state: State) {
    this.#machine = machine;
    this.#target = target;
    this.#state = state;
  }

  /** Checks a call, and gives the instance to make it on. */
  begin(number: number): Target {
    this.#pending = (!this.#pending && this.#state.next[number]) || this.move(number);
    return this.#target;
  }

  /** Moves on, and gives what the caller gets: the builder, wherever the method gave its instance. */
  end(builder: object, result: unknown): unknown {
    return result === this.#target ? this.arrive(builder) : this.settle(builder, result);
  }

  /** Stays, after a call that threw or rejected. */
  fail(error: unknown): never {
    this.#pending = undefined;
    throw error;
  }

  checkIdle(call: string): void {
    if (this.#pending) throw stillPending(call);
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

  private arrive(result: unknown): unknown {
    this.#state = this.#pending as State;
    this.#pending = undefined;
    return result;
  }

  private settle(builder: object, result: unknown): unknown {
    if (!isPromise(result)) return this.arrive(result);
    return result.then(
      (value) => this.end(builder, value),
      (error) => this.fail(error),
    );
  }
}

// Not any thenable: calling `then` on a lazy query object would run it.
function isPromise(value: unknown): value is Promise<unknown> {
  return (value as Promise<unknown> | undefined)?.[Symbol.toStringTag] === "Promise";
}
