import type { RequiredKeysOf } from "type-fest";

/**
 * A step of `builder<Shape>()`: a setter for each field in `Unset`, then `build` and `$if`.
 * `Result` is what `build()` returns. `Unsure` names the required fields that were set inside `$if`:
 * they may be missing, so they stop `build()`.
 *
 * Each setter returns a new builder, so use its result: the old builder does not change.
 *
 * @example
 * ```ts
 * import { builder, type ObjectBuilder } from "stepchain";
 *
 * type User = { name: string; age: number };
 *
 * const newborn = (step: ObjectBuilder<User, "age">): User => step.age(0).build();
 * newborn(builder<User>().name("Ada"));
 * ```
 */
export type ObjectBuilder<
  Shape,
  Unset extends keyof Shape = keyof Shape,
  Result = Shape,
  Unsure = never,
> = {
  // Mapping over a parameter that extends `keyof Shape` keeps each field's JSDoc, as `Pick` does.
  readonly [Name in Unset]-?: (
    value: FieldValue<Shape, Name>,
  ) => ObjectBuilder<Shape, Exclude<Unset, Name>, Result, Unsure>;
} & {
  /** Makes a fresh object of the fields. It can be called once every required field is set. */
  readonly build: Build<Extract<Unset, RequiredFields<Shape>> | Unsure, Result>;
  /** Sets optional fields if `condition` is truthy. The branch must return the chain that it makes. */
  readonly $if: <After extends AnyBuilder>(
    condition: unknown,
    branch: (step: ObjectBuilder<Shape, Unset, Result, Unsure>) => After,
  ) => ObjectBuilder<
    Shape,
    Extract<Unset, keyof After>,
    Result,
    Unsure | Extract<Exclude<Unset, keyof After>, RequiredFields<Shape>>
  >;
};

export type AnyBuilder = { readonly build: unknown; readonly $if: unknown };

export type RequiredFields<Shape> = RequiredKeysOf<Shape & object>;

/** What a setter takes. */
export type FieldValue<Shape, Name extends keyof Shape> = (OptionalTakesUndefined extends true
  ? Shape
  : Required<Shape>)[Name];

/** `false` where the user's project has `exactOptionalPropertyTypes` on. */
type OptionalTakesUndefined = { field: undefined } extends { field?: never } ? true : false;

/** The type of `build`: a function once no required field is missing. */
export type Build<Missing, Result> = [Missing] extends [never]
  ? () => Result
  : MissingFields<Missing>;

/** Stands in for `build`, so that calling it gives an error that shows the names. */
type MissingFields<Names> = { readonly missingFields: Names };
