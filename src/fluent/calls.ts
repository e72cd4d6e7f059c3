import type { State } from "../order/machine.js";
import { type Cursor, cursorOf, type HasCursor } from "./cursor.js";
import { isBuilder, isStep } from "./instances.js";
import { isFunction, isObject, methodOf } from "./members.js";
import { stateAfter, track } from "./moves.js";
import { isSettled } from "./place.js";
import { follow, isAwaitableObject, isThenable, watchedThen } from "./promises.js";
import { takingOriginals } from "./stand-ins.js";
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
    const from = cursor.place();
    const to =
      number === undefined
        ? cursor.state()
        : (isSettled(from) && from.next[number]) || stateAfter(cursor, number);
    const method = isProperty ? undefined : methodOf(instance, name);
    // The step moves first, so that a call from inside a callback comes after this one.
    if (moves) cursor.moveTo(to);
    let result: unknown;
    try {
      result = isProperty
        ? instance[name]
        : Reflect.apply(takingOriginals(method as AnyMethod), instance, args);
    } catch (error) {
      if (moves && cursor.place() === to) cursor.moveTo(from);
      throw error;
    }
    // The two usual results need no more work.
    if (moves && result === instance) return this;
    if (!isObject(result) || !(name in result || isThenable(result))) return result;

    const convert = converter(this, name, to, ...args);
    if (!isThenable(result) || isStep(result) || isBuilder(cursor, result, name, [])) {
      return convert(result);
    }
    if (!moves && handsBack(cursor, to)) return result;
    // If a callback has taken the chain further, this call can no longer take it back.
    const call = moves && cursor.place() === to ? track(cursor, from, to) : undefined;
    if (isAwaitableObject(result) && !(call && leadsOn(cursor, name, to))) return result;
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
    let to: State;
    try {
      to = stateAfter(cursor, number);
    } catch (error) {
      return Promise.reject(error).then(...args);
    }
    const call = moves ? track(cursor, cursor.place(), to) : undefined;
    const then = watchedThen(cursor.instance as unknown as Thenable, call, (value) => value);
    return converter(this, "then", to)(then(...args));
  };
}

/** Whether the order has another call to follow, which so depends on this one's outcome. */
function leadsOn(cursor: Cursor, name: MethodName, to: State): boolean {
  const calls = cursor.blueprint().machine.nextCalls(to);
  return calls.some((next) => next !== name);
}

/** What the caller gets for a call's value: the next step for the builder, and any other as it is. */
// Given the caller's own array of arguments, this would make every call of a chain 25% slower.
function converter(step: HasCursor, name: MethodName, to: State, ...args: unknown[]): Convert {
  const cursor = step["~cursor"];
  const { immutable, stepAt } = cursor.blueprint();
  return (value) => {
    if (value === cursor.instance && !immutable) return step;
    if (handsBack(cursor, to) || !isBuilder(cursor, value, name, args)) return value;
    return stepAt(value, to, cursor);
  };
}

/**
 * Whether the caller gets an instance as it is, since a step on it would allow no call. After
 * `$dynamic` the compiler cannot tell that, and promises a step.
 */
function handsBack({ blueprint, instance, origin, isDynamic }: Cursor, to: State): boolean {
  const { machine, immutable } = blueprint();
  // A chain that is one object throughout may still be held by its former type, which is exact.
  const isOneObject = !immutable && instance === origin;
  return machine.isFinished(to) && (!isDynamic || isOneObject);
}
