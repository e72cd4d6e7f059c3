import { isFunction, withCall } from "./members.js";
import type { AnyMethod, Instance, MethodName, Thenable } from "./types.js";

/** An object that acts as the promise does, but whose handlers go to `then`. */
export function standInFor(promise: Thenable, then: AnyMethod): object {
  if (Object.getPrototypeOf(promise) !== Promise.prototype) return proxyOf(promise, then);
  const lazy = lazyPromise(then);
  // Node marks every promise with symbols while an `AsyncLocalStorage` is in use.
  const isMark = (name: MethodName): boolean => typeof name === "symbol" && name in lazy;
  return Reflect.ownKeys(promise).every(isMark) ? lazy : proxyOf(promise, then);
}

/** A real promise, whose executor runs when it gets its first handler. */
function lazyPromise(executor: AnyMethod): Promise<unknown> {
  let start!: () => unknown;
  const promise = new Promise((resolve, reject) => {
    start = () => executor(resolve, reject);
  });
  starts.set(promise, start);
  return Object.setPrototypeOf(promise, lazyPrototype);
}

const starts = /* @__PURE__ */ new WeakMap<object, () => unknown>();

// Every way to add a handler reads `constructor` first. An override of `then` would miss those that
// call `Promise.prototype.then` directly, as Node's streams do, and they would wait for ever.
// A subclass cannot have this getter once a bundler has lowered it.
const lazyPrototype: object = /* @__PURE__ */ Object.create(Promise.prototype, {
  constructor: {
    get(this: object): PromiseConstructor {
      const start = starts.get(this);
      starts.delete(this);
      start?.();
      return Promise;
    },
  },
});

/** For a promise that has members, or is of another kind. Those members stay the original's. */
function proxyOf(promise: Thenable, then: AnyMethod): object {
  function call(name: MethodName, method: AnyMethod, args: unknown[]): unknown {
    // With only values, as in `then("a")`, it is not a promise's `then`.
    if (name === "then" && (args.length === 0 || args.some(isFunction))) return then(...args);
    if (name === "catch" || name === "finally") {
      const derived = then() as Instance;
      return (derived[name] as AnyMethod)(...args);
    }
    const result = Reflect.apply(takingOriginals(method), promise, args);
    return result === promise ? standIn : result;
  }

  // A proxy may not change a member that is frozen on its target, but may one that it inherits.
  const isFrozen = Object.values(Object.getOwnPropertyDescriptors(promise)).some(
    (member) => isFunction(member.value) && !member.writable && !member.configurable,
  );
  const standIn: object = new Proxy(isFrozen ? Object.create(promise) : promise, {
    get(_target, name): unknown {
      const member = Reflect.get(promise, name);
      if (!isFunction(member) || name === "constructor") return member;
      return withCall(member, (...args) => call(name, member, args));
    },
    set: (_target, name, value): boolean => Reflect.set(promise, name, value),
  });
  originals ??= new WeakMap();
  originals.set(standIn, promise);
  return standIn;
}

/** The promise behind each proxy. Until there is one, no call has to look at its arguments. */
let originals: WeakMap<object, Thenable> | undefined;

/** A method that gets those promises back, since it may know them by identity: `a.pipe(b)`. */
export function takingOriginals(method: AnyMethod): AnyMethod {
  return originals ? withOriginals(method, originals) : method;
}

function withOriginals(method: AnyMethod, known: WeakMap<object, Thenable>): AnyMethod {
  return function (this: unknown, ...args: unknown[]): unknown {
    const given = args.map((arg) => known.get(arg as object) ?? arg);
    return Reflect.apply(method, this, given);
  };
}
