import type { IsEqual } from "type-fest";
import type { FieldValue, RequiredFields } from "./object-builder.js";

// Questions about the members of a union `Shape`. `Given` is an object of the fields set so far.
// `Shape extends unknown ? ... : never` asks the question of each member in turn.

/** `{ a: 1 } | { a: 2 } | { b: 3 }` and `"a"` -> `1 | 2` */
export type ValueIn<Shape, Name> = Shape extends unknown
  ? FieldValue<Shape, Name & keyof Shape>
  : never;

/** The members that have the field. */
export type Having<Shape, Name> = Shape extends unknown
  ? Name extends keyof Shape
    ? Shape
    : never
  : never;

/** The members whose field takes `Value`, or some alternative of it. */
export type Fitting<Shape, Name, Value> = Shape extends unknown
  ? Value extends ValueIn<Shape, Name>
    ? Having<Shape, Name>
    : never
  : never;

/** Whether the members that have the field give it different types. */
export type Varies<Shape, Name> =
  false extends TakesExactly<Having<Shape, Name>, Name, ValueIn<Shape, Name>> ? true : false;

// Without the `{ is }` wrappers, the compiler gives no answer for a field of a generic type.
type TakesExactly<Shape, Name, Value> = Shape extends unknown
  ? IsEqual<{ is: ValueIn<Shape, Name> }, { is: Value }>
  : never;

/** The fields that every member has, with one type: setting them narrows nothing. */
export type SharedFields<Shape, Name extends keyof Shape = keyof Shape> = Name extends unknown
  ? Varies<Shape, Name> extends true
    ? never
    : Name
  : never;

/** Whether every value that `Given` may hold agrees with some member. */
export type Fits<Shape, Given> = [Given] extends [
  Shape extends unknown ? Pick<Shape, keyof Given & keyof Shape> : never,
]
  ? true
  : false;

/** The members whose required fields are all set. */
export type Complete<Shape, Given> = Shape extends unknown
  ? [RequiredFields<Shape>] extends [keyof Given]
    ? Shape
    : never
  : never;

/** The required fields not set yet. If all members lack the same ones, it names only those. */
export type Missing<Shape, Given, Unset = Exclude<RequiredFields<Shape>, keyof Given>> = [
  Extract<Unset, keyof Shape>,
] extends [never]
  ? Unset
  : Extract<Unset, keyof Shape>;
