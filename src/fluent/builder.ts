import type { Machine, State } from "../order/machine.js";
import { stillRunning, wrongOrder } from "./errors.js";

/** An instance of the author's class. */
export type Target = Record<string, (...args: unknown[]) => unknown>;

/** While a method runs or its promise is pending, the builder is here, and no call leads on. */
const busy: State = { stacks: [], next: [] };

/**
 * The one object behind every step of a chain. It holds the author's instance rather than extend
 * it, so `#private` fields work, other members are hidden, and calls on `this` are not checked.
 */
export class Builder {
  readonly #target: Target;
  #state: State;

  constructor(target: Target, state: State) {
    this.#target = target;
    this.#state = state;
  }

  $if(condition: unknown, branch: (step: this) => unknown): this {
    this.#checkIdle("$if");
    if (condition) this.#checkReturned("$if", branch(this));
    return this;
  }

  $each(
    items: Iterable<unknown>,
    body: (step: this, item: unknown, index: number) => unknown,
  ): this {
    this.#checkIdle("$each");
    let index = 0;
    for (const item of items) this.#checkReturned("$each", body(this, item, index++));
    return this;
  }

  $dynamic(): this {
    this.#checkIdle("$dynamic");
    return this;
  }

  $fork(): Builder {
    this.#checkIdle("$fork");
    const copy = this.#target.clone?.() as Target;
    if (copy === this.#target || !(copy instanceof this.#target.constructor)) {
      throw new TypeError(
        "$fork() needs a clone() method that returns a new instance of the class",
      );
    }
    return new (this.constructor as typeof Builder)(copy, this.#state);
  }

  #checkIdle(call: string): void {
    if (this.#state === busy) throw stillRunning(call);
  }

  #checkReturned(call: string, result: unknown): void {
    if (result !== this && result !== undefined) {
      throw new TypeError(
        `The callback of ${call} must return the step that it reached, and cannot be async`,
      );
    }
  }

  /** Moves on after a method that returned something other than its instance. */
  #settle(result: unknown, from: State, to: State): unknown {
    // Only a real promise is awaited. Calling `then` on a lazy query object would run it.
    if ((result as Promise<unknown> | undefined)?.[Symbol.toStringTag] !== "Promise") {
      this.#state = to;
      return result;
    }
    return (result as Promise<unknown>).then(
      (value) => {
        this.#state = to;
        return value === this.#target ? this : value;
      },
      (error) => {
        this.#state = from;
        throw error;
      },
    );
  }

  /** A subclass with the methods of one order. */
  static offering(machine: Machine): typeof Builder {
    const Offering = class extends Builder {};
    machine.names.forEach((name, number) => {
      function checked(this: Builder, ...args: unknown[]): unknown {
        const target = this.#target;
        const from = this.#state;
        const to = from.next[number] ?? move(machine, from, number);
        let result: unknown;
        this.#state = busy;
        try {
          result = (target[name] as Target[string])(...args);
        } catch (error) {
          this.#state = from;
          throw error;
        }
        if (result !== target) return this.#settle(result, from, to);
        this.#state = to;
        return this;
      }
      Object.defineProperty(Offering.prototype, name, {
        value: checked,
        configurable: true,
        writable: true,
      });
    });
    return Offering;
  }
}

function move(machine: Machine, from: State, number: number): State {
  const call = machine.names[number] as string;
  if (from === busy) throw stillRunning(call);
  const to = machine.move(from, number);
  if (to) return to;
  const allowed = machine.names.filter((_, other) => machine.move(from, other));
  throw wrongOrder(call, allowed, allowed.length === machine.always.length);
}
