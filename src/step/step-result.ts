import type { OrderedIn } from "../order/definition.js";
import type { AddsTo, ClassIn } from "./added-to-this.js";
import type { StepParts } from "./parts.js";
import type { AsBuilder, BuilderIn, BuilderOrPromise, Thenable } from "./results.js";
import type { StepAfterThis, StepOrInstance } from "./step.js";
import type { NextStepOf, WithNextStep } from "./this-types.js";

// What the caller gets in place of a result that is the builder.

/** What the caller gets for a result: where that held the builder, the step with the parts `To`. */
// biome-ignore format: one case a line
export type StepResult<Result, To extends StepParts, Called> =
  [BuilderIn<Result, To["class"], To["definition"], Called>] extends [never] ? Result
  : EachStepResult<Result, To, OrderedIn<To["definition"]> | Called, Called>;

// biome-ignore format: one case a line
type EachStepResult<Result, To extends StepParts, Names, Called, Whole = Result> =
  Result extends unknown
    ? [BuilderOrPromise<Result, To["class"], Names, Called>] extends [never] ? Result
    : [AsBuilder<Result, To["class"], Names, Called>] extends [never]
      ? SamePromiseOf<Result, EachStepResult<Awaited<Result>, To, Names, Called, Whole>>
    : NextStepOf<Result> extends StepParts ? StepForThis<ThisIn<Whole>, To>
    : StepOrInstance<Result, ClassAfter<Result, To["class"], To>, To["rest"], To["definition"], To["carried"]>
  : never;

/** The step with the parts `To`, for a result that is `this`, with or without an addition. */
export type StepForThis<This, To extends StepParts> = StepAfterThis<
  ClassIn<This, To>,
  To["rest"],
  To["definition"],
  To["carried"]
>;

// ThisIn<Promise<This | undefined>> -> This. After `$if` the class may be a union, and so is this.
// biome-ignore format: one case a line
type ThisIn<Result> =
  Result extends unknown
    ? NextStepOf<Result> extends StepParts ? Result
    : Result extends Thenable ? ThisIn<Awaited<Result>>
    : never
  : never;

// The class that later steps use. A subclass, a base class or `Pick<this, ...>` leaves it as it is,
// and an addition stays.
// ClassAfter<Request<object>, Request<undefined>> -> Request<object>
// biome-ignore format: one case a line
type ClassAfter<Result, Class, To> =
  keyof Result extends keyof Class
    ? keyof Class extends keyof Result ? Result
    : Class extends Result ? Class
    : Class & WithNextStep<To> extends Result ? Class
    : Result & Omit<Class, keyof Result>
  : Result extends Class ? (AddsTo<Result, Class> extends true ? Result : Class)
  : Result;

// The same kind of promise, with its own members, but of another value.
// SamePromiseOf<PromiseWithChild<this>, Step> -> Promise<Step> & { child: ChildProcess }
// biome-ignore format: one case a line
type SamePromiseOf<Result, Value, Own extends keyof Result = Exclude<keyof Result, keyof Promise<unknown>>> =
  & (
    keyof Promise<unknown> extends keyof Result ? Promise<Value>
    : "catch" extends keyof Result ? Pick<Promise<Value>, keyof Result & keyof Promise<unknown>>
    : PromiseLike<Value>
  )
  & ([Own] extends [never] ? unknown : Pick<Result, Own>);
