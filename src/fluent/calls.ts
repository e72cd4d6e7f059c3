import type { State } from "../order/machine.js";
import { type AnyMethod, type Cursor, cursorOf, type HasCursor } from "./cursor.js";
import { isInstance, isStep } from "./instances.js";
import type { MethodName } from "./method-names.js";
import { follow, isThenable, type Thenable, watched } from "./promises.js";

// The methods of a step. Each checks a call, makes it on the instance, and converts the result.

/**
 * A method of the order, on a mutable builder. It keeps the cursor's books itself, because V8
 * inlines only so much into one chain, and helpers would use that up.
 */
export function movingMethod(name: string, number: number): AnyMethod {
  return function (this: HasCursor, ...args: unknown[]): unknown {
    const cursor = cursorOf(this, name);
    const { instance, state: from } = cursor;
    const to = (cursor.pending === 0 && from.next[number]) || cursor.stateAfter(number);
    cursor.pendingFrom = from;
    cursor.state = to;
    cursor.pending++;
    let result: unknown;
    try {
      result = (instance[name] as AnyMethod)(...args);
    } catch (error) {
      cursor.pending--;
      cursor.state = from;
      throw error;
    }
    cursor.pending--;
    return result === instance ? this : handBack(this, name, result, to, from);
  };
}

/** A method of the order, on an immutable builder. */
export function immutableMethod(name: string, number: number): AnyMethod {
  return function (this: HasCursor, ...args: unknown[]): unknown {
    const cursor = cursorOf(this, name);
    const to = cursor.stateAfter(number);
    return handBack(this, name, (cursor.instance[name] as AnyMethod)(...args), to);
  };
}

/** A method that every step allows. It neither waits for other calls nor makes them wait. */
export function alwaysMethod(name: MethodName): AnyMethod {
  return function (this: HasCursor, ...args: unknown[]): unknown {
    const { instance, state } = cursorOf(this, name);
    return handBack(this, name, (instance[name] as AnyMethod)(...args), state);
  };
}

/** `then`, which `await` calls. The call is over when it calls back, not when its result settles. */
export function thenMethod(number: number): AnyMethod {
  return function (this: HasCursor, onValue: unknown, onError: unknown): unknown {
    const cursor = cursorOf(this, "then");
    const instance = cursor.instance as unknown as Thenable;
    const from = cursor.state;
    let to: State;
    try {
      to = cursor.stateAfter(number);
    } catch (error) {
      return (Promise.reject(error) as Thenable).then(onValue, onError);
    }
    if (cursor.blueprint.immutable) return instance.then(onValue, onError);
    cursor.state = to;
    const call = { hold: () => cursor.hold(from, to), convert: (value: unknown) => value };
    return watched(instance.then.bind(instance), call)(onValue, onError);
  };
}

/** What the caller gets for a result. `from` is given if the call moved the step to `to`. */
function handBack(
  step: HasCursor,
  name: MethodName,
  result: unknown,
  to: State,
  from?: State,
): unknown {
  const cursor = step["~cursor"];
  const converted = convert(step, name, result, to);
  if (converted !== result || !isThenable(result)) return converted;
  if (isStep(result) || isBuilder(cursor, name, result)) return result;
  return follow(result, cursor.instance[name] as AnyMethod, {
    hold: () => from && cursor.hold(from, to),
    convert: (value) => convert(step, name, value, to),
  });
}

/** A step for a value that is the builder. Any other value stays as it is. */
function convert(step: HasCursor, name: MethodName, value: unknown, to: State): unknown {
  const cursor = step["~cursor"];
  const { blueprint, instance, origin } = cursor;
  if (value === instance && !blueprint.immutable) return step;
  if (blueprint.machine.isFinished(to) || !isBuilder(cursor, name, value)) return value;
  return blueprint.stepAt(value as Cursor["instance"], to, origin);
}

function isBuilder({ blueprint, instance }: Cursor, name: MethodName, value: unknown): boolean {
  if (value === instance) return true;
  return isInstance(value, instance, blueprint.ordered) && name in value;
}
