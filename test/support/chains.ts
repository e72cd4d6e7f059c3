import { OrderError } from "../../src/index.js";

/** A class with the given chaining methods. */
export function classWith(names) {
  class Plain {
    clone() {
      return new Plain();
    }
  }
  for (const name of names) {
    Plain.prototype[name] = function () {
      return this;
    };
  }
  return Plain;
}

export const run = (builder, chain) => chain.reduce((step, name) => step[name](), builder);

/** What `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

/** Those of `names` that the builder takes next, found by trying each on a fork. */
export function allowedOn(builder, names) {
  return names.filter((name) => {
    const error = thrownBy(() => builder.$fork()[name]());
    if (error && !(error instanceof OrderError)) throw error;
    return !error;
  });
}
