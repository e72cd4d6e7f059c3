import type { InferOnly, Marker, Same } from "./overloads.js";
import type { StepParts } from "./parts.js";
import type { InstanceMembers, NextStepOf, WithNextStep } from "./this-types.js";

// A result that is `this` with more, as in `notNull(): this & { kind: { notNull: true } }`.
// `Result` was looked up on `Class & WithNextStep<To>`, and later steps must not have that `To`.

/**
 * The class that later steps use.
 * ClassIn<Column & WithNextStep<To> & { unique: true }, To> -> Column & { unique: true }
 */
// biome-ignore format: one case a line
export type ClassIn<Result, To extends StepParts, Found = WithAdditions<Result, To>> =
  Same<Found, To["class"]> extends true ? To["class"] : Found;

// `Minus` cannot reach into an `Omit<this, ...>`, so that is compared with the class key by key.
// The last case also takes off what a method with a callback has in front of its `this`.
// biome-ignore format: one case a line
type WithAdditions<Result, To extends StepParts, Class = To["class"]> =
  Result extends unknown
    ? NextStepOf<Minus<Result, WithNextStep<To>>> extends StepParts
      ? WithChanges<Class, Result, ChangedKeys<Result, Class, WithNextStep<To>>>
    : Same<Minus<Result, WithNextStep<To>>, Class> extends true ? Class
    : Minus<Result, InstanceMembers<To> & WithNextStep<To>>
  : never;

/** Whether a result is `Column & { ... }`, by the class's name. What a callback got as `this` is not. */
// biome-ignore format: one case a line
export type AddsTo<Result, Class> =
  "~next step" extends keyof Result ? false
  : Same<Minus<Result, Class>, Result> extends true ? false
  : true;

// Inference drops the parts that two intersections share: Minus<A & B & C, B> -> A & C
type Minus<Whole, Part> = Whole extends InferOnly<Part & infer Left, infer _> ? Left : never;

// The next two ask by inference, as `MemberOf` does. In a caller's generic function, a field of type
// `Row` would leave `extends` and `Same` undecided, and the step would have no members.

// An intersection drops a signature that it has had already, which leaves the marker last.
// SameAt<{ row: Row }, { row: number }, "row"> -> false
type SameAt<One, Other, Key extends keyof One> = Key extends keyof Other
  ? EndsInMarker<[((field: One[Key]) => void) & Marker & ((field: Other[Key]) => void)], Key>
  : false;

// The marker is the last signature only if the member has none of its own.
type IsField<Class, Key extends keyof Class> = EndsInMarker<[Marker & Class[Key]], Key>;

// biome-ignore format: one case a line
type EndsInMarker<Boxed, Known> =
  Known extends unknown
    ? Boxed extends InferOnly<[() => { "~marker": infer Found }], infer _> ? (unknown extends Found ? false : true) : never
    : never;

// The new members, and the fields that have another type. A method is not looked at, nor a field whose
// type uses `this`, since either may hold the very type that is being worked out.
// biome-ignore format: one case a line
type ChangedKeys<Result, Class, Added, Key extends keyof Result = keyof Result> =
  Key extends keyof Added ? never
  : Key extends keyof Class
    ? IsField<Class, Key> extends false ? never
    : SameAt<Class, Class & Added, Key> extends false ? never
    : SameAt<Class, Result, Key> extends true ? never
    : Key
  : Key;

// Those of the changed fields whose new type is not the old one with more.
// biome-ignore format: one case a line
type ReplacedKeys<Class, Result, Key extends keyof Result> =
  Key extends keyof Class
    ? SameAt<Result, Pick<Class, Key> & Pick<Result, Key>, Key> extends true ? never : Key
    : never;

// What `Omit` only hides stays, since the order says what may be called.
// WithChanges<{ a: 1; b: 2 }, { b: 3 }, "b"> -> { a: 1 } & Was<{ a: 1; b: 2 }, "b"> & { b: 3 }
// biome-ignore format: one case a line
type WithChanges<Class, Result, Keys extends keyof Result, Replaced = ReplacedKeys<Class, Result, Keys>> =
  [Keys] extends [never] ? Class
  : & ([Replaced] extends [never] ? Class : Omit<Class, Keys> & Was<Class, Keys>)
    & { [Key in Keys]: Result[Key] };

// In an `Omit<Column, "kind">`, `this` is fixed as `Column`, so `Next` would give no step. A class with
// a replaced field therefore holds the class that it was, and its other members are looked up there.
type Was<Class, Changed> = { "~was": [Class, Changed] };

export type FormerClass<Class> = Class extends Was<infer Former, unknown> ? Former : Class;

/** Whether a member is looked up on the former class. A method's guard may need the new field. */
// biome-ignore format: one case a line
export type IsOfFormerClass<Class, Name> =
  Class extends Was<unknown, unknown>
    ? Name extends Class["~was"][1] ? false
    : IsField<Class, Name & keyof Class> extends true ? true
    : ThisParameterType<Class[Name & keyof Class]> extends object ? false
    : true
  : false;
