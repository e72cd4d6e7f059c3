import type { State } from "../order/machine.js";
import { cursorOf, type HasCursor } from "./cursor.js";
import { isBuilder, isStep } from "./instances.js";
import { isFunction, isObject, methodOf } from "./members.js";
import { confirm, stateAfter, track } from "./moves.js";
import { follow, isThenable, watchedThen } from "./promises.js";
import type { AnyMethod, Convert, MethodName, Thenable } from "./types.js";

// The methods of a step. Each checks a call, makes it on the instance, and converts the result.

/**
 * @param number - Its place in `Grammar.methods`. Without one, every step allows it.
 * @param moves - Whether a call changes the step that it is made on.
 * @param isProperty - Whether to read it, rather than call it.
 */
export function stepMethod(
  name: MethodName,
  number?: number,
  moves?: boolean,
  isProperty?: boolean,
): AnyMethod {
  return function (this: HasCursor, ...args: unknown[]): unknown {
    const cursor = cursorOf(this, name);
    const { instance } = cursor;
    const from = cursor.state();
    const to =
      number === undefined
        ? from
        : (!cursor.unsettled && from.next[number]) || stateAfter(cursor, number);
    // The step moves first, so that a call from inside a callback comes after this one.
    if (moves) cursor.state = to.hidden;
    let result: unknown;
    try {
      result = isProperty
        ? instance[name]
        : Reflect.apply(methodOf(instance, name), instance, args);
    } catch (error) {
      if (cursor.state === to.hidden) cursor.state = from.hidden;
      throw error;
    }
    // The two usual results need no more work.
    if (moves && !cursor.unsettled) {
      if (result === instance) return this;
      if (!isObject(result) || !(name in result || isThenable(result))) return result;
    }

    const convert = converter(this, name, to, ...args);
    if (!isThenable(result) || isStep(result) || isBuilder(cursor, result, name, [])) {
      // A callback may have taken the chain further, with a call that can still fail.
      if (moves && cursor.state === to.hidden) confirm(cursor);
      return convert(result);
    }
    // No call may follow, so there is nothing to watch for.
    if (!moves && cursor.blueprint().machine.isFinished(to)) return result;
    const call = moves ? track(this, name, from, to) : undefined;
    const method = !isProperty && methodOf(instance, name);
    return follow(result, method, call, convert);
  };
}

/**
 * `then`, which is an ordinary method unless it is given two functions, as `await` gives it.
 * Such a call is over when it calls back, and is refused by a rejection.
 */
export function thenMethod(ordinary: AnyMethod, number: number, moves: boolean): AnyMethod {
  return function (this: HasCursor, ...args: unknown[]): unknown {
    if (args.length !== 2 || !args.every(isFunction)) return ordinary.apply(this, args);
    const cursor = cursorOf(this, "then");
    const from = cursor.state();
    let to: State;
    try {
      to = stateAfter(cursor, number);
    } catch (error) {
      return Promise.reject(error).then(...args);
    }
    if (moves) cursor.state = to.hidden;
    const call = moves ? track(this, "then", from, to) : undefined;
    const then = watchedThen(cursor.instance as unknown as Thenable, call, (value) => value);
    return converter(this, "then", to)(then(...args));
  };
}

/**
 * What the caller gets for a call's value. The builder comes as the next step, unless that would
 * be a new one that allows no call. Any other value stays as it is.
 */
// The arguments are spread into this, so that V8 makes their array only for a call that gets here.
function converter(step: HasCursor, name: MethodName, to: State, ...args: unknown[]): Convert {
  const cursor = step["~cursor"];
  const { immutable, machine, stepAt } = cursor.blueprint();
  return (value) => {
    if (value === cursor.instance && !immutable) return step;
    if (machine.isFinished(to) || !isBuilder(cursor, value, name, args)) return value;
    return stepAt(value, to, cursor.origin);
  };
}
