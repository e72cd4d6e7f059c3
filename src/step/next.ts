import type { Changed, Unset } from "./carried.js";
import type { StepAfterThis, StepOrInstance, StepParts } from "./step.js";

/**
 * A method is looked up on `Class & Heading<To>`, where `To` is the parts of the next step. That
 * makes it the method's `this` type, so `Next`, `Becomes` and `Carried` can read the next step while
 * the method keeps its own generics and overloads.
 *
 * The member is optional, so that a plain instance still fits a parameter of type `this`.
 */
export interface Heading<To> {
  "~next step"?: To;
}

/** A `this` type that tells `Carried` of the chain, and on which `Next` gives no step. */
export type Carrying<Types> = Heading<{ carried: Types }>;

/** A `this` type with nothing known of the next step, on which treatment.ts examines a method. */
export type Probe = Heading<StepParts>;

/** What the two give on a `Probe`. Neither is the builder, so their methods are not rebuilt. */
export interface Probed {
  Next: undefined;
  Becomes: { "~becomes": true };
}

/** The parts of the next step, or `undefined` for a type that is not a step's `this`. */
// biome-ignore format: one case a line
export type HeadingOf<This> =
  This extends Heading<infer To> ? (To extends StepParts ? To : undefined) : undefined;

// `Next` and `Becomes` are indexed accesses rather than conditional types, because only to those
// does the compiler let a method's body assign its result with no cast.
type Side<This> = This extends unknown ? SideOf<ToOf<This>> : never;

// `To` is `never` in a class, or anything at all if that has an index signature.
// biome-ignore format: one case a line
type SideOf<To> =
  string extends keyof To ? "inClass"
  : "class" extends keyof To ? (unknown extends To["class" & keyof To] ? "probe" : "onStep")
  : "inClass";

// By index, since to infer it would have the compiler copy the class twice, for each call.
type ToOf<This> = This["~next step" & keyof This] & {};

// biome-ignore format: one part a line
type NextAt<To, Changes> = StepAfterThis<
  To["class" & keyof To], To["rest" & keyof To], To["definition" & keyof To], Changed<To["carried" & keyof To], Changes>
>;

// biome-ignore format: one part a line
type BecomesAt<To, New> = StepOrInstance<
  New, New, To["rest" & keyof To], To["definition" & keyof To], To["carried" & keyof To]
>;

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
export type Next<This, Changes extends object = Record<never, never>> = {
  inClass: This;
  probe: Probed["Next"];
  onStep: This extends unknown ? NextAt<ToOf<This>, Changes> : never;
}[Side<This>];

/**
 * The return type for a generic method that gives the class with other type arguments. Later steps
 * use `New`. The body returns a `New`.
 *
 * Declared as plain `New`, such a method would end the compiler's check of the order.
 *
 * @example
 * ```ts
 * import { type Becomes, fluent } from "stepchain";
 *
 * class Pipe<Value> {
 *   constructor(readonly value: Value) {}
 *   map<Mapped>(change: (value: Value) => Mapped): Becomes<this, Pipe<Mapped>> {
 *     return new Pipe(change(this.value));
 *   }
 *   result() {
 *     return this.value;
 *   }
 * }
 * const pipe = fluent(Pipe, "map+ result", { immutable: true });
 *
 * const text: string = pipe(1).map(String).result();
 * ```
 */
export type Becomes<This, New> = {
  inClass: New;
  probe: Probed["Becomes"];
  onStep: This extends unknown ? BecomesAt<ToOf<This>, New> : never;
}[Side<This>];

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
// biome-ignore format: one case a line
export type Carried<This, Key extends string, Fallback = unknown> =
  This extends Heading<infer To> ? (To extends { carried: infer Types } ? CarriedIn<Types, Key, Fallback> : Fallback)
  : Fallback;

type CarriedIn<Types, Key, Fallback> = Key extends keyof Types
  ? OrElse<Types[Key], Fallback>
  : Fallback;

type OrElse<Type, Fallback> = Type extends Unset ? Fallback : Type;
