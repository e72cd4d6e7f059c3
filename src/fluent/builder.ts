import type { Helpers } from "../step/step.js";
import { type Cursor, cursorOf, type HasCursor } from "./cursor.js";
import { isBuilder, isCopy, isStep } from "./instances.js";
import { isFunction } from "./members.js";
import { agreed } from "./moves.js";
import type { Instance } from "./types.js";

/**
 * The object behind every step of a chain. It stands in front of the author's instance rather than
 * extend it, so `#private` fields work, other members are hidden, and the calls that the class
 * makes on itself are not checked.
 */
export class Builder implements HasCursor, Helpers {
  declare readonly "~cursor": Cursor;

  constructor(cursor: Cursor) {
    this["~cursor"] = cursor;
  }

  $if(condition: unknown, branch: (step: Builder) => unknown): Builder {
    settledCursor(this, "$if");
    return condition ? stepReached("$if", this, branch(this)) : this;
  }

  $ifDefined(value: unknown, branch: (step: Builder, value: unknown) => unknown): Builder {
    settledCursor(this, "$ifDefined");
    if (value === undefined || value === null) return this;
    return stepReached("$ifDefined", this, branch(this, value));
  }

  $each(
    items: Iterable<unknown>,
    body: (step: Builder, item: unknown, index: number) => unknown,
  ): Builder {
    settledCursor(this, "$each");
    let step: Builder = this;
    let index = 0;
    for (const item of items) {
      step = stepReached("$each", step, body(step, item, index));
      index++;
    }
    return step;
  }

  $dynamic(): object {
    const cursor = settledCursor(this, "$dynamic");
    const { immutable, stepAt } = cursor.blueprint();
    if (immutable) return stepAt(cursor.instance, cursor.state(), { ...cursor, isDynamic: true });
    // Unlike an assignment, this does not throw on a frozen step.
    Reflect.set(cursor, "isDynamic", true);
    return this;
  }

  $fork(): object {
    const cursor = settledCursor(this, "$fork");
    const { instance } = cursor;
    const copy = isFunction(instance.clone) && instance.clone();
    if (!isCopy(cursor, copy)) {
      throw new TypeError(
        "$fork() needs a clone() method that returns a new instance of the same class",
      );
    }
    return cursor.blueprint().stepAt(copy, cursor.state(), { ...cursor, origin: copy });
  }

  $unwrap(): Instance {
    const cursor = cursorOf(this, "$unwrap");
    const { isWhole, finish } = cursor.blueprint().machine;
    agreed(cursor, "$unwrap", (state) => (isWhole(state) ? finish : undefined));
    return cursor.instance;
  }

  // Vue makes no proxy of an object that has a tag, and a proxy would break `#private` fields.
  get [Symbol.toStringTag](): string {
    return "Step";
  }
}

/** The cursor for a helper, which cannot run while a pending call may yet move the step back. */
function settledCursor(step: Builder, helper: string): Cursor {
  const cursor = cursorOf(step, helper);
  agreed(cursor, helper, (state) => state);
  return cursor;
}

/** The step that the chain goes on from, given what a callback returned. */
function stepReached(call: string, given: Builder, returned: unknown): Builder {
  const cursor = given["~cursor"];
  const { immutable, machine, grammar, stepAt } = cursor.blueprint();
  // The calls on a mutable step have moved it, whether or not the callback returns it.
  if (returned === undefined && !immutable) return given;
  if (isStep(returned)) {
    const { blueprint, origin } = returned["~cursor"];
    const isSameChain = immutable ? blueprint === cursor.blueprint : origin === cursor.origin;
    if (isSameChain) return returned as Builder;
  } else if (
    machine.isFinished(machine.finish) &&
    isBuilder(cursor, returned, grammar.methods[0] as string, [])
  ) {
    // The last call of the order hands back the instance.
    return stepAt(returned, machine.finish, cursor) as Builder;
  }
  throw new TypeError(
    `The callback of ${call} must return the step that it reached, not a promise or a value, nor another chain`,
  );
}
