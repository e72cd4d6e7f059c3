import type { AnyFunction } from "./class-members.js";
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
export type ClassIn<Result, To extends StepParts, Class = To["class"]> =
  Same<Minus<Result, WithNextStep<To>>, Class> extends true ? Class
  : Same<WithAdditions<Result, To>, Class> extends true ? Class
  : WithAdditions<Result, To>;

// `Minus` cannot reach into an `Omit<this, ...>`, so that is compared with the class key by key.
// biome-ignore format: one case a line
type WithAdditions<Result, To extends StepParts> =
  Result extends unknown
    ? Minus<Result, InstanceMembers<To> & WithNextStep<To>> extends infer Bare
      ? NextStepOf<Bare> extends StepParts
        ? WithChanges<To["class"], Result, ChangedKeys<Result, To["class"] & WithNextStep<To>>>
        : Bare
      : never
    : never;

// Inference drops the parts that two intersections share: Minus<A & B & C, B> -> A & C
type Minus<Whole, Part> = Whole extends InferOnly<Part & infer Left, infer _> ? Left : never;

// The new members, and the fields that have another type.
// biome-ignore format: one case a line
type ChangedKeys<Result, This, Key extends keyof Result = keyof Result> =
  Key extends keyof This
    ? This[Key] extends AnyFunction ? never
    : Same<Result[Key], This[Key]> extends true ? never
    : Key
  : Key;

// What `Omit` only hides stays, since the order says what may be called.
// WithChanges<{ a: 1; b: 2 }, { b: 3 }, "b"> -> { a: 1 } & { b: 3 }
// biome-ignore format: one case a line
type WithChanges<Class, Result, Keys extends keyof Result> =
  [Keys] extends [never] ? Class
  : & (Pick<Result, Keys> extends Pick<Class, Keys & keyof Class> ? Class : Omit<Class, Keys>)
    & { [Key in Keys]: Result[Key] };
