import type { Changed, Unset } from "./carried.js";
import type { Place, StepAt } from "./step.js";

/**
 * A method is looked up on `Class & Arriving<...>`, which makes that its `this` type. So `Next` and
 * `Carried` can read the chain's state while the method keeps its own generics and overloads.
 */
export interface Arriving<Class = unknown, Rest = unknown, Definition = unknown, Types = unknown> {
  "~arriving": Place<Class, Rest, Definition, Types>;
}

/**
 * The return type for a chaining method that is generic, or that hands types on to later calls.
 * `Changes` is merged into the carried types, which {@link Carried} reads. The body just returns `this`.
 *
 * A generic method that is declared to return `this` loses its type parameters on a step.
 *
 * @example
 * ```ts
 * import { type Carried, fluent, type Next } from "stepchain";
 *
 * class Setting {
 *   initial<Value>(value: Value): Next<this, { value: Value }> {
 *     return this;
 *   }
 *   override(value: Carried<this, "value">): this {
 *     return this;
 *   }
 * }
 * const setting = fluent(Setting, "initial override*");
 *
 * // @ts-expect-error: 'string' is not assignable to parameter of type 'number'
 * setting().initial(1).override("2");
 * ```
 */
// An indexed access rather than a conditional type, because only to this does the compiler let
// the method's body assign `this` with no cast.
export type Next<This, Changes extends object = Record<never, never>> = {
  inClass: This;
  onStep: This extends Arriving<infer Class, infer Rest, infer Definition, infer Types>
    ? unknown extends Class
      ? undefined
      : StepAt<Class, Rest, Definition, Changed<Types, Changes>>
    : This;
}[This extends Arriving ? "onStep" : "inClass"];

/**
 * A type that an earlier call handed on with {@link Next}, or `Fallback` if none did. Inside the
 * class there is no chain, so there it is known only as `Fallback`.
 *
 * @example
 * ```ts
 * import type { Carried, Next } from "stepchain";
 *
 * declare class Query<Schema> {
 *   from<Table extends keyof Schema>(table: Table): Next<this, { row: Schema[Table] }>;
 *   select(column: keyof Carried<this, "row">): this;
 * }
 * ```
 */
export type Carried<This, Key extends string, Fallback = unknown> = This extends Arriving
  ? CarriedIn<This["~arriving"]["carried"], Key, Fallback>
  : Fallback;

type CarriedIn<Types, Key, Fallback> = Key extends keyof Types
  ? OrElse<Types[Key], Fallback>
  : Fallback;

type OrElse<Type, Fallback> = Type extends Unset ? Fallback : Type;
