import type { MethodsOf } from "./class-members.js";
import type { InferOnly, Same } from "./overloads.js";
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

// The new members, and the fields that have another type. A method's result is not looked at, since
// it may be the very type that is being worked out.
// biome-ignore format: one case a line
type ChangedKeys<Result, Class, Added, Key extends keyof Result = keyof Result> =
  Key extends MethodsOf<Class> | keyof Added ? never
  : Key extends keyof Class ? (Same<Result[Key], (Class & Added)[Key]> extends true ? never : Key)
  : Key;

// What `Omit` only hides stays, since the order says what may be called.
// WithChanges<{ a: 1; b: 2 }, { b: 3 }, "b"> -> { a: 1 } & { b: 3 }
// biome-ignore format: one case a line
type WithChanges<Class, Result, Keys extends keyof Result> =
  [Keys] extends [never] ? Class
  : & (Pick<Result, Keys> extends Pick<Class, Keys & keyof Class> ? Class : Omit<Class, Keys>)
    & { [Key in Keys]: Result[Key] };
