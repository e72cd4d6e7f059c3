import type { AnyMethod, Settle } from "./cursor.js";
import { isObject } from "./instances.js";

// A method's promise may resolve to the builder, and the caller must then get a step in its place.

export interface Thenable {
  then: Then;
}

type Then = (onValue?: unknown, onError?: unknown) => unknown;

/** The call that returned a promise. */
export interface AsyncCall {
  /** Marks it as pending, if it is one that others wait for. */
  hold(): Settle | undefined;
  /** What the caller gets for the promise's value. */
  convert(value: unknown): unknown;
}

export function isThenable(value: unknown): value is Thenable {
  return isObject(value) && typeof (value as Thenable).then === "function";
}

/** What the caller gets for a promise that `method` returned. */
export function follow(promise: Thenable, method: AnyMethod, call: AsyncCall): unknown {
  const then = originalThen(promise);
  // Any other `then` may be what starts the work, so it is left for the caller to call.
  if (!isNative(promise, then)) return withThen(promise, watched(then.bind(promise), call));

  const outcome = watched(then.bind(promise), call)() as Promise<unknown> & Thenable;
  if (tagOf(method) === "AsyncFunction") return outcome;

  // The class may have handled this promise's rejection, and no code can tell once another handler
  // is on it. So one that the caller ignores is logged, where it would have ended the process.
  let isHandled = false;
  outcome.catch((error) =>
    setTimeout(() => isHandled || console.error(`Nothing awaited ${method.name}():`, error)),
  );
  return withThen(hasMembers(promise) ? promise : outcome, (onValue, onError) => {
    isHandled = true;
    return then.call(outcome, onValue, onError);
  });
}

/** A `then` that keeps the call pending until it settles, and converts the value. */
export function watched(then: Then, call: AsyncCall): Then {
  return (onValue, onError) => {
    const settle = call.hold();
    try {
      return then(
        (value: unknown) => {
          settle?.(false);
          return typeof onValue === "function" ? onValue(call.convert(value)) : call.convert(value);
        },
        (error: unknown) => {
          settle?.(true);
          if (typeof onError === "function") return onError(error);
          throw error;
        },
      );
    } catch (error) {
      settle?.(true);
      throw error;
    }
  };
}

/** For each `then` that `withThen` has put on a promise, the one that it replaced. */
const replaced = /* @__PURE__ */ new WeakMap<Then, Then>();

// A method may return the same promise again.
function originalThen({ then }: Thenable): Then {
  return replaced.get(then) ?? then;
}

/** The promise itself, so that its members work, with another `then`. */
function withThen(promise: Thenable, then: Then): Thenable {
  const original = originalThen(promise);
  // A proxy keeps the function's own members, such as a mock's.
  const value = new Proxy(original, { apply: (_original, _this, handlers) => then(...handlers) });
  replaced.set(value, original);
  const given: Thenable = override(promise, "then", value);
  // `await` skips `then` if the constructor is `Promise` itself, so it gets one that only acts so.
  if (given.constructor === Promise) override(given, "constructor", new Proxy(Promise, {}));
  return given;
}

/** The object with a hidden member set, or an heir of it if the object is frozen. */
function override<Owner extends object>(owner: Owner, name: string, value: unknown): Owner {
  const member = { value, configurable: true, writable: true };
  const isSet = Reflect.defineProperty(owner, name, member);
  return isSet ? owner : Object.create(owner, { [name]: member });
}

// A promise from another realm has a `then` of its own.
function isNative(promise: Thenable, then: Then): boolean {
  if (then === Promise.prototype.then) return true;
  return tagOf(promise) === "Promise" && /^function then\(\) {\s*\[native code]/.test(String(then));
}

function hasMembers(promise: Thenable): boolean {
  const isSubclass = !Object.hasOwn(Object.getPrototypeOf(promise), "then");
  return isSubclass || Object.getOwnPropertyNames(promise).length > 0;
}

function tagOf(value: object): unknown {
  return (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
}
