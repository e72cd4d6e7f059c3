import type { InferOnly } from "./overloads.js";
import type { StepParts } from "./parts.js";
import type { StepResult } from "./step-result.js";
import type { InstanceMembers, WithNextStep } from "./this-types.js";

// A method that passes `this` to a callback, as `$call<R>(use: (query: this) => R): R` does.
//
// The callback gets the instance. But `this` is the type that the method was looked up on, where
// `Next` gives a step: in `$call((query) => query.where("a").$if(...))`, `$if` would compile and be
// missing. So the class's members go in front once more, as they are in the class.

// The method then has the signatures of both. Inference takes off those that were put in front.
// biome-ignore format: one case a line
export type WithInstanceCallbacks<To extends StepParts, Name, InFront = InstanceMembers<To>> =
  (InFront & To["class"] & WithNextStep<To>)[Name & keyof To["class"]] extends
    InferOnly<InFront[Name & keyof InFront] & infer Own, infer _>
    ? Own
    : never;

// If the method returns what its callback does, the builder that it so returns comes as a step.
// That takes one more overload, since no type can change the result of a generic signature.
// Two trial calls tell such a method: its result is "~result" if its callback's is, and only then.
// biome-ignore format: one case a line
export type BuilderResultOverload<To extends StepParts, Name, Declared = WithInstanceCallbacks<To, Name>> =
  Declared extends InferOnly<(...args: infer Args extends unknown[]) => infer Erased, infer _>
    ? unknown extends Erased
      ? Declared extends (...args: CallbacksReturning<Args, "~result">) => "~result"
        ? Declared extends (...args: CallbacksReturning<Args, "~other">) => "~result" ? unknown
          : <Result extends To["class"] | PromiseLike<To["class"]>>(
              ...args: CallbacksReturning<Args, Result>
            ) => Result extends unknown ? StepResult<Result, To, Name> : never
        : unknown
      : unknown
    : unknown;

// CallbacksReturning<[size: number, use: () => unknown], 1> -> [size: number, use: () => 1]
type CallbacksReturning<Args extends unknown[], Result> = {
  [Index in keyof Args]: Args[Index] extends (...given: infer Given) => infer Returned
    ? unknown extends Returned
      ? (...given: Given) => Result
      : Args[Index]
    : Args[Index];
};
