import type { ClassIn } from "./added-to-this.js";
import type { Changed, Unset } from "./carried.js";
import type { StepParts } from "./parts.js";
import type { StepAfterThis, StepOrInstance } from "./step.js";
import type { OnUnknownStep, WithNextStep } from "./this-types.js";

// `Next` and `Becomes` are indexed accesses rather than conditional types, because only to those
// does the compiler let a method's body assign its result with no cast.
type ThisKind<This> = This extends unknown ? KindOfParts<NextPartsByIndex<This>> : never;

// `To` is `never` in a class, or anything at all if that has an index signature.
// biome-ignore format: one case a line
type KindOfParts<To> =
  string extends keyof To ? "inClass"
  : "class" extends keyof To ? (unknown extends To["class" & keyof To] ? "unknownStep" : "onStep")
  : "inClass";

// By index, since to infer it would have the compiler copy the class twice, for each call.
type NextPartsByIndex<This> = This["~next step" & keyof This] & {};

// biome-ignore format: one part a line
type NextAt<To, Changes> = StepAfterThis<
  To["class" & keyof To], To["rest" & keyof To], To["definition" & keyof To],
  Changed<To["carried" & keyof To], Changes>
>;

// biome-ignore format: one case a line
type BecomesAt<To, New> =
  "~next step" extends keyof New ? (To extends StepParts ? StepOnClass<To, ClassIn<New, To>> : never)
  : StepOnClass<To, New>;

// biome-ignore format: one part a line
type StepOnClass<To, Class> = StepOrInstance<
  Class, Class, To["rest" & keyof To], To["definition" & keyof To], To["carried" & keyof To]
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
  unknownStep: OnUnknownStep["Next"];
  onStep: This extends unknown ? NextAt<NextPartsByIndex<This>, Changes> : never;
}[ThisKind<This>];

/**
 * The return type for a generic method that gives the class with other type arguments. Later steps
 * use `New`, which may also be `this & { ... }`. The body returns a `New`.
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
  unknownStep: OnUnknownStep["Becomes"];
  onStep: This extends unknown ? BecomesAt<NextPartsByIndex<This>, New> : never;
}[ThisKind<This>];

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
  This extends WithNextStep<infer To>
    ? To extends { carried: infer Types } ? CarriedIn<Types, Key, Fallback> : Fallback
    : Fallback;

type CarriedIn<Types, Key, Fallback> = Key extends keyof Types
  ? OrElse<Types[Key], Fallback>
  : Fallback;

type OrElse<Type, Fallback> = Type extends Unset ? Fallback : Type;
