import type { MixProblem } from "./mix-problem.js";
import type { AnyClass, Mixed } from "./mixed.js";

/**
 * Applies mixin functions to a class, left to right. The result keeps the constructor's arguments,
 * the statics and `instanceof Base`. It can be extended, or handed to `fluent`.
 *
 * A mixin states the base that it needs in its parameter's type. A base that lacks a member, or an
 * override of an incompatible type, is a compile error that names the member.
 *
 * Inside a mixin, refer to the finished class as `this`. `mix` reads the mixin's type parameter as
 * its constraint, so `InstanceType<Base>` would know nothing of the real base.
 *
 * @example
 * ```ts
 * import { mix } from "stepchain";
 *
 * class Price {
 *   constructor(readonly cents: number) {}
 * }
 * const dated = <Base extends new (...args: any[]) => object>(base: Base) =>
 *   class extends base {
 *     validFrom = new Date();
 *   };
 *
 * const price = new (mix(Price, dated))(250);
 * console.log(price.cents, price.validFrom);
 * ```
 */
export function mix<
  Base extends AnyClass,
  // The function type gives an inline mixin's parameter its type. `MixProblem` does the checking.
  Mixins extends readonly (((base: Base) => AnyClass) | object)[],
>(
  // The message goes here because the compiler would print a mixin's whole type before it.
  base: Mixable<"mix cannot check a type parameter: call the mixins directly", Base, Mixins>,
  ...mixins: Mixins
): Mixed<Base, Mixins>;
export function mix(base: unknown, ...mixins: unknown[]): unknown {
  if (!isClass(base)) throw new TypeError("mix takes a class as its first argument");
  return mixins.reduce(apply, base);
}

/**
 * `Base` if all is well, or else the message. Given a type parameter, the compiler cannot work this
 * type out. Its error then shows it by name, with its arguments: so `_Advice` reaches the user.
 */
type Mixable<_Advice, Base, Mixins> = [MixProblem<Base, Mixins>] extends [never]
  ? Base
  : MixProblem<Base, Mixins>;

function apply(base: AnyClass, mixin: unknown, index: number): AnyClass {
  if (typeof mixin !== "function") {
    throw new TypeError(`Mixin ${index + 1} is not a function from a class to a class`);
  }
  const result: unknown = mixin(base);
  if (isClass(result) && (result === base || result.prototype instanceof base)) return result;
  throw new TypeError(`Mixin ${index + 1} must return a subclass of its base`);
}

function isClass(value: unknown): value is AnyClass {
  return typeof value === "function" && value.prototype !== undefined;
}
