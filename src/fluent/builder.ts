import { type Cursor, cursorOf, type HasCursor, type Instance } from "./cursor.js";
import { wrongOrder } from "./errors.js";
import { isInstance, isStep } from "./instances.js";

/**
 * The object behind every step of a chain. It stands in front of the author's instance rather than
 * extend it, so `#private` fields work, other members are hidden, and the calls that the class
 * makes on itself are not checked.
 */
export class Builder implements HasCursor {
  declare readonly "~cursor": Cursor;

  constructor(cursor: Cursor) {
    this["~cursor"] = cursor;
  }

  $if(condition: unknown, branch: (step: Builder) => unknown): Builder {
    settledCursor(this, "$if");
    return condition ? stepReached("$if", this, branch(this)) : this;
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

  $dynamic(): Builder {
    settledCursor(this, "$dynamic");
    return this;
  }

  $fork(): Builder {
    const { blueprint, instance, state } = settledCursor(this, "$fork");
    const copy = instance.clone?.();
    if (copy === instance || !isInstance(copy, instance, [...blueprint.ordered, "clone"])) {
      throw new TypeError("$fork() needs a clone() method that returns a new instance");
    }
    return blueprint.stepAt(copy, state, copy);
  }

  $unwrap(): Instance {
    const { blueprint, instance, state } = settledCursor(this, "$unwrap");
    const { isWhole, nextCalls } = blueprint.machine;
    if (!isWhole(state)) throw wrongOrder("$unwrap", nextCalls(state), blueprint.always);
    return instance;
  }

  // Vue makes no proxy of an object that has a tag, and a proxy would break `#private` fields.
  get [Symbol.toStringTag](): string {
    return "Step";
  }
}

function settledCursor(step: Builder, call: string): Cursor {
  const cursor = cursorOf(step, call);
  cursor.checkSettled(call);
  return cursor;
}

/** The step that the chain goes on from, given what a callback returned. */
function stepReached(call: string, given: Builder, returned: unknown): Builder {
  const { blueprint, instance, origin } = given["~cursor"];
  const { immutable, machine } = blueprint;
  // The calls on a mutable step have moved it, whether or not the callback returns it.
  if (returned === undefined && !immutable) return given;
  if (isStep(returned)) {
    const reached = returned["~cursor"];
    const isSameChain = immutable ? reached.blueprint === blueprint : reached.origin === origin;
    if (isSameChain) return returned;
  } else if (
    machine.isFinished(machine.finish) &&
    isInstance(returned, instance, blueprint.ordered)
  ) {
    // The last call of the order hands back the instance.
    return blueprint.stepAt(returned, machine.finish, origin);
  }
  throw new TypeError(
    `The callback of ${call} must return the step that it reached, not a promise or a value`,
  );
}
