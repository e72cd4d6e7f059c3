import type { IsUnion } from "type-fest";

// The types of `$defaults`. Its argument is a `Source`: an object, or a function that returns one.

/** Any of the fields. `undefined` gives nothing, so each takes it, whatever the compiler's options. */
type DefaultsOf<Shape> = { readonly [Name in keyof Shape]?: Shape[Name] | undefined };

/** With `object`, a function that gives a wrong result is still inferred, for `CheckedSource` to see. */
export type AnySource<Shape> = DefaultsOf<Shape> | (() => DefaultsOf<Shape> | object);

/** `() => { id: number }` -> `{ id: number }`, and an object stays as it is. */
type ValuesOf<Source> = Source extends () => infer Values ? Values : Source;

/** What a `Source` has to be. The compiler looks for no extra key in a function's result, so this does. */
export type CheckedSource<Shape, Source> =
  DefaultsOf<Shape> | (() => OnlyFields<Shape, ValuesOf<Source>>);

type OnlyFields<Shape, Values> = DefaultsOf<Shape> & {
  readonly [Name in Exclude<keyof Values, keyof Shape> & string]?: `${Name} is not a field`;
};

/** The fields that cannot be absent or `undefined`: `{ a: 1; b?: 2; c: 3 | undefined }` -> `"a"` */
export type SurelyGiven<Shape, Source> = Defined<ValuesOf<Source>, keyof Shape>;

// Not `Record<Name, ...>`: the compiler takes any `Record<string, ...>` for one of those.
type Defined<Values, Name> = Name extends keyof Values
  ? [Values] extends [{ [Key in Name]: NonNullable<unknown> | null }]
    ? Name
    : never
  : never;

/**
 * The branch of a union's `$if` is an `ObjectBuilder` of the whole union. There, this signature comes
 * first and refuses `$defaults`. Written as an overload, it leaves a generic `Shape` its `$defaults`.
 */
export type NeedsOneMember<Shape> =
  IsUnion<Shape> extends true ? (defaults: unknown) => ChooseTheMemberFirst : unknown;

type ChooseTheMemberFirst = { readonly chooseTheMemberBefore: "$defaults" };
