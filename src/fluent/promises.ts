import { isFunction, isObject, tagOf } from "./members.js";
import { standInFor } from "./stand-ins.js";
import type { AnyMethod, AsyncCall, Convert, Thenable } from "./types.js";

// A step must learn whether a method's promise rejects, and give a step in place of the builder
// that it resolves to. But a handler on a promise hides its rejection from the process, and starts
// a lazy one. So a promise that anyone else may hold gets a handler only when the caller adds one.

export function isThenable(value: unknown): value is Thenable {
  return isObject(value) && isFunction((value as Thenable).then);
}

/** What the caller gets for a promise that `method` returned. */
export function follow(
  promise: Thenable,
  method: unknown,
  call: AsyncCall | undefined,
  convert: Convert,
): unknown {
  if (tagOf(method) === "[object AsyncFunction]") return derive(promise, call, convert);

  let isWatched = false;
  if (isNative(promise)) {
    // Its work has begun. Until the caller has had the chance to await it, that counts as pending.
    call?.setPending(true);
    Promise.resolve().then(() => call?.setPending(isWatched));
  }
  const then = watchedThen(promise, call, convert);
  return standInFor(promise, (...handlers) => {
    isWatched = true;
    return then(...handlers);
  });
}

/** The promise of an `async` method is the caller's alone, so another can take its place. */
async function derive(
  promise: unknown,
  call: AsyncCall | undefined,
  convert: Convert,
): Promise<unknown> {
  call?.setPending(true);
  try {
    const value = await promise;
    call?.settle(false);
    return convert(value);
  } catch (error) {
    call?.settle(true);
    throw error;
  }
}

/** A promise's `then`, but one that keeps the call pending until it settles. */
export function watchedThen(
  promise: Thenable,
  call: AsyncCall | undefined,
  convert: Convert,
): AnyMethod {
  return (onValue, onError) => {
    call?.setPending(true);
    try {
      return promise.then(
        (value: unknown, ...more: unknown[]) => {
          call?.settle(false);
          return isFunction(onValue) ? onValue(convert(value), ...more) : convert(value);
        },
        (error: unknown) => {
          call?.settle(true);
          if (isFunction(onError)) return onError(error);
          throw error;
        },
      );
    } catch (error) {
      call?.settle(true);
      throw error;
    }
  };
}

// A promise from another realm has a `then` of its own.
function isNative(promise: Thenable): boolean {
  if (promise.then === Promise.prototype.then) return true;
  return tagOf(promise) === "[object Promise]" && promise.constructor.name === "Promise";
}
