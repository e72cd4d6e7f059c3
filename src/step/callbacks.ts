import type { Carrying, Heading } from "./next.js";
import type { InferOnly } from "./overloads.js";
import type { Chained } from "./results.js";
import type { StepParts } from "./step.js";

// A method that lends `this` to a callback, as `$call<R>(use: (query: this) => R): R` does.
//
// The callback gets the instance. But `this` is the type that the method was looked up on, where
// `Next` gives a step. So the class's members go in front once more, as they are in the class.

// The method has the signatures of both. Inference takes off those that were put in front.
// biome-ignore format: one case a line
export type Lent<To extends StepParts, Name, InFront = Omit<To["class"] & Carrying<To["carried"]>, keyof Heading<To>>> =
  (InFront & To["class"] & Heading<To>)[Name & keyof To["class"]] extends InferOnly<InFront[Name & keyof InFront] & infer Own, infer _>
    ? Own
    : never;

// If the method returns what its callback does, the builder that it so returns comes as a step.
// That takes one more overload, since no type can change the result of a generic signature.
// biome-ignore format: one case a line
export type PassingOn<To extends StepParts, Name, Declared = Lent<To, Name>> =
  Declared extends InferOnly<(...args: infer Args extends unknown[]) => infer Erased, infer _>
    ? unknown extends Erased
      ? Declared extends (...args: Giving<Args, "~result">) => "~result"
        ? Declared extends (...args: Giving<Args, "~other">) => "~result" ? unknown
          : <Result extends To["class"] | PromiseLike<To["class"]>>(...args: Giving<Args, Result>) => Result extends unknown ? Chained<Result, To, Name> : never
        : unknown
      : unknown
    : unknown;

// Giving<[size: number, use: (query: Query) => unknown], 1> -> [size: number, use: (query: Query) => 1]
type Giving<Args extends unknown[], Result> = {
  [Index in keyof Args]: Args[Index] extends (...given: infer Given) => infer Returned
    ? unknown extends Returned
      ? (...given: Given) => Result
      : Args[Index]
    : Args[Index];
};
