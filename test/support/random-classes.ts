import { runInNewContext } from "node:vm";
import fc from "fast-check";
import PCancelable from "p-cancelable";

// Builders whose methods do all that a method may do, and write down each call that they get.

class Subclassed extends Promise {
  #tag = "tag";
  tag() {
    return this.#tag;
  }
}

/** Like p-lazy, its `catch` does not go through its `then`. */
class Lazy {
  #work;
  #started;
  constructor(work) {
    this.#work = work;
  }
  #start() {
    this.#started ??= this.#work();
    return this.#started;
  }
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
  then(onValue, onError) {
    return this.#start().then(onValue, onError);
  }
  catch(onError) {
    return this.#start().catch(onError);
  }
  finally(onEnd) {
    return this.#start().finally(onEnd);
  }
}

const OtherRealm = runInNewContext("Promise");

/** Each turns a function that gives a native promise into a promise of its own kind. */
const promiseKinds = {
  native: (work) => work(),
  handled(work) {
    const promise = work();
    promise.catch(() => {});
    return promise;
  },
  frozen: (work) => Object.freeze(Object.assign(work(), { tag: () => "tag" })),
  withMembers: (work) => Object.assign(work(), { tag: () => "tag" }),
  subclassed: (work) => new Subclassed((resolve, reject) => work().then(resolve, reject)),
  otherRealm: (work) => new OtherRealm((resolve, reject) => work().then(resolve, reject)),
  cancelable: (work) => new PCancelable((resolve, reject) => work().then(resolve, reject)),
  lazy: (work) => new Lazy(work),
};

const outcome = fc.oneof(
  { arbitrary: fc.constant("this"), weight: 4 },
  fc.constantFrom("copy", "copy", "lookAlike", "argument", "value", "throw", "throw"),
);

/** What one method does: its outcome, and the kind of promise that brings it, if any. */
export const behaviour = fc.record({
  outcome,
  promise: fc.option(fc.constantFrom("async", "async", ...Object.keys(promiseKinds)), {
    freq: 2,
    nil: undefined,
  }),
});

/** `make` is a class or a factory function, whose methods are `behaviours`, by name. */
export function builderWith(behaviours, { isFunction, hasBareLookAlikes }, log) {
  const names = Object.keys(behaviours);
  const instances = new Map();
  const born = (instance) => instances.set(instance, instances.size) && instance;

  const withNames = (Class) => {
    for (const name of names) Class.prototype[name] = () => "look-alike";
    // With that it would be a promise.
    delete Class.prototype.then;
    return new Class();
  };
  const stored = withNames(hasBareLookAlikes ? class {} : class extends URLSearchParams {});
  const given = withNames(class {});

  function methodFor(name) {
    const { outcome, promise } = behaviours[name];
    function finish(self, args) {
      log.push([name, instances.get(self), ...args.map(describe)]);
      if (outcome === "throw") throw new Error(`${name} failed`);
      if (outcome === "copy") return fresh();
      return { this: self, lookAlike: stored, argument: args[0], value: log.length }[outcome];
    }
    async function later(...args) {
      await undefined;
      return finish(this, args);
    }
    if (promise === "async") return later;
    return function (...args) {
      return promise ? promiseKinds[promise](() => later.apply(this, args)) : finish(this, args);
    };
  }

  const methods = Object.fromEntries(names.map((name) => [name, methodFor(name)]));
  class Random {
    constructor() {
      born(this);
    }
  }
  Object.assign(Random.prototype, methods);
  const fresh = () => (isFunction ? born({ ...methods }) : new Random());

  function describe(value) {
    if (value === stored) return "the stored look-alike";
    if (value === given) return "the given look-alike";
    if (instances.has(value) || value?.$if) return "the builder";
    return value instanceof Error ? value.message : value;
  }

  return { make: isFunction ? fresh : Random, fresh, given, describe };
}
