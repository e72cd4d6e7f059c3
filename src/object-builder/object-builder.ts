import type { RequiredKeysOf } from "type-fest";
import type { AnySource, CheckedSource, NeedsOneMember, SurelyGiven } from "./default-types.js";

/**
 * A step of `builder<Shape>()`: a setter for each field in `Unset`, then `build` and the `$` helpers.
 * `Result` is what `build()` returns. `Unsure` names the required fields that were set in a branch:
 * they may be missing, so they stop `build()`. `Defaulted` names the fields that `$defaults` surely
 * gives, which never stop it.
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
  Defaulted = never,
> = {
  // Mapping over a parameter that extends `keyof Shape` keeps each field's JSDoc, as `Pick` does.
  readonly [Name in Unset]-?: (
    value: FieldValue<Shape, Name>,
  ) => ObjectBuilder<Shape, Exclude<Unset, Name>, Result, Unsure, Defaulted>;
} & {
  /** Makes a fresh object of the fields. It can be called once every required field has a value. */
  readonly build: Build<Extract<Unset, RequiredFields<Shape>> | Unsure, Result, Defaulted>;
  /**
   * Gives values to the fields that no setter sets. Takes an object, or a function that is called
   * at each `build()`. Later defaults win over earlier ones, and `undefined` gives nothing.
   *
   * Every result shares the values of an object, so make arrays and ids in a function.
   *
   * @example
   * ```ts
   * import { builder } from "stepchain";
   *
   * const post = builder<{ title: string; tags: string[] }>().$defaults(() => ({ tags: [] }));
   * post.title("Hello").build();
   * ```
   */
  readonly $defaults: NeedsOneMember<Shape> &
    (<Source extends AnySource<Shape>>(
      defaults: CheckedAs<Source, CheckedSource<Shape, Source>>,
    ) => ObjectBuilder<Shape, Unset, Result, Unsure, Defaulted | SurelyGiven<Shape, Source>>);
  /** Sets optional fields if `condition` is truthy. The branch must return the chain that it makes. */
  readonly $if: <After extends AnyBuilder>(
    condition: unknown,
    branch: (step: ObjectBuilder<Shape, Unset, Result, Unsure, Defaulted>) => After,
  ) => AfterBranch<Shape, Unset, Result, Unsure, Defaulted, After>;
  /** `$if` for a value that may be missing: the branch gets it, unless it is `null` or `undefined`. */
  readonly $ifDefined: <Value extends AnyValue, After extends AnyBuilder>(
    value: Value,
    branch: (
      step: ObjectBuilder<Shape, Unset, Result, Unsure, Defaulted>,
      value: NonNullable<Value>,
    ) => After,
  ) => AfterBranch<Shape, Unset, Result, Unsure, Defaulted, After>;
};

/** The step after a branch that may not have run: what it set is neither settable nor sure. */
type AfterBranch<Shape, Unset extends keyof Shape, Result, Unsure, Defaulted, After> = KeepName<
  ObjectBuilder<
    Shape,
    Extract<Unset, keyof After>,
    Result,
    Unsure | Extract<Exclude<Unset, keyof After>, RequiredFields<Shape>>,
    Defaulted
  >
>;

/** `Step`. An alias that is written with this leaves it its own name, in hovers and declarations. */
export type KeepName<Step> = Step;

/** The same as `unknown`, but under this constraint the compiler keeps `"a"` from becoming `string`. */
export type AnyValue = NonNullable<unknown> | null | undefined;

/**
 * A parameter from which the compiler infers `Value`, and which it then checks as a `Declared`.
 * Checked against its own type, an object literal could have any extra key.
 */
export type CheckedAs<Value, Declared> = [Value] extends [never] ? Value : Declared;

export type AnyBuilder = { readonly build: unknown; readonly $if: unknown };

export type RequiredFields<Shape> = RequiredKeysOf<Shape & object>;

/** What a setter takes. */
export type FieldValue<Shape, Name extends keyof Shape> = (OptionalTakesUndefined extends true
  ? Shape
  : Required<Shape>)[Name];

/** `false` where the user's project has `exactOptionalPropertyTypes` on. */
type OptionalTakesUndefined = { field: undefined } extends { field?: never } ? true : false;

/**
 * The type of `build`: a function once each required field is set or has a default. With
 * `MissingFields<never>`, a step that has defaults fits where one that lacks them is asked for.
 */
// biome-ignore format: one case a line
export type Build<Needed, Result, Defaulted = never> =
  [Needed] extends [never] ? () => Result
  : [Needed] extends [Defaulted] ? (() => Result) & MissingFields<never>
  : MissingFields<Exclude<Needed, Defaulted>>;

/** Stands in for `build`, so that calling it gives an error that shows the names. */
type MissingFields<Names> = { readonly missingFields: Names };
