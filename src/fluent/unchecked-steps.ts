import { hasOwn } from "../order/has-own.js";
import type { Helpers } from "../step/step.js";
import type { AnyClass } from "./is-class.js";
import type { Instance } from "./types.js";

/**
 * The factory of `stepchain/unchecked`. A step is the instance itself, of a subclass that adds the
 * helpers. Where that cannot be, a proxy stands in front of the instance.
 */
export function uncheckedFactory(
  Class: AnyClass,
  namesThen: boolean,
): (...args: unknown[]) => object {
  class Step extends Class implements Helpers {
    $if(condition: unknown, branch: (step: this) => unknown): this {
      const returned = condition ? branch(this) : this;
      if (returned !== undefined && returned !== this) {
        throw new TypeError("A callback, and each method in it, must return this");
      }
      return this;
    }

    $ifDefined(value: unknown, branch: (step: this, value: unknown) => unknown): this {
      return this.$if(value !== undefined && value !== null, () => branch(this, value));
    }

    $each(
      items: Iterable<unknown>,
      body: (step: this, item: unknown, index: number) => unknown,
    ): this {
      let index = 0;
      for (const item of items) this.$if(true, () => body(this, item, index++));
      return this;
    }

    $dynamic(): this {
      return this;
    }

    $unwrap(): this {
      return this;
    }

    $fork(this: { clone(): object }): object {
      const copy = this.clone();
      if (copy === this || !(copy instanceof Class)) {
        throw new TypeError("clone() must return a new instance of the same class");
      }
      // A frozen copy cannot be given the helpers, and one of a subclass would lose its own methods.
      const isPlain = Object.getPrototypeOf(copy) === Class.prototype;
      if (isPlain) Reflect.setPrototypeOf(copy, Step.prototype);
      return stepFor(copy);
    }
  }

  function stepFor(made: object): object {
    const instance = made as Instance;
    const hidesThen = !namesThen && instance.then;
    if (made instanceof Step && !hidesThen) return made;
    const outward = (value: unknown): unknown => (value === instance ? step : value);
    const step: object = new Proxy(Step.prototype as object as Instance, {
      get(helpers, name): unknown {
        if (name === "$unwrap") return () => instance;
        if (hasOwn(helpers, name)) return helpers[name];
        const member = name === "then" && hidesThen ? undefined : instance[name];
        if (typeof member !== "function") return outward(member);
        return (...args: unknown[]) => outward(member.apply(instance, args));
      },
    });
    return step;
  }

  return (...args) => stepFor(new Step(...args));
}
