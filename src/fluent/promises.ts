import { isFunction, isObject, prototypesOf, tagOf } from "./members.js";
import { standInFor } from "./stand-ins.js";
import type { AnyMethod, AsyncCall, Convert, Thenable } from "./types.js";

// A step must learn whether a method's promise rejects, and give a step in place of the builder
// that it resolves to. But a handler on a promise hides its rejection from the process, and starts
// a lazy one. So a promise that anyone else may hold gets a handler only when the caller adds one.

export function isThenable(value: unknown): value is Thenable {
  return isObject(value) && isFunction((value as Thenable).then);
}

/**
 * Whether a thenable is of a class that has no `then`, as execa's child process is. Other code may
 * know such an object by its identity, which no stand-in has.
 */
export function isAwaitableObject(thenable: Thenable): boolean {
  const [prototype] = prototypesOf(thenable);
  return prototype !== undefined && !("then" in prototype);
}

/** What the caller gets for a promise that `method` returned. */
export function follow(
  promise: Thenable,
  method: unknown,
  call: AsyncCall | undefined,
  convert: Convert,
): unknown {
  const then = watchedThen(promise, call, convert);
  // The promise of an `async` method is the caller's alone, so another can take its place.
  if (tagOf(method) === "[object AsyncFunction]") return then();

  let isWatched = false;
  if (call && isNative(promise)) {
    // Its work has begun. Until the caller has had the chance to await it, that counts as pending.
    call("pending");
    Promise.resolve().then(() => isWatched || call("unknown"));
  }
  return standInFor(promise, (...handlers) => {
    isWatched = true;
    return then(...handlers);
  });
}

/** A promise's `then`, but one that keeps the call pending until it settles. */
export function watchedThen(
  promise: Thenable,
  call: AsyncCall | undefined,
  convert: Convert,
): AnyMethod {
  return (onValue, onError) => {
    call?.("pending");
    try {
      return promise.then(
        (value: unknown, ...more: unknown[]) => {
          call?.("succeeded");
          return isFunction(onValue) ? onValue(convert(value), ...more) : convert(value);
        },
        (error: unknown) => {
          call?.("failed");
          if (isFunction(onError)) return onError(error);
          throw error;
        },
      );
    } catch (error) {
      call?.("failed");
      throw error;
    }
  };
}

// A promise from another realm has a `then` of its own.
function isNative(promise: Thenable): boolean {
  if (promise.then === Promise.prototype.then) return true;
  return tagOf(promise) === "[object Promise]" && promise.constructor.name === "Promise";
}
