import type { AnyFunction } from "./class-members.js";
import type { HeadingOf } from "./next.js";
import type { InferOnly } from "./overloads.js";
import type { AnyStep, StepAfterThis, StepOrInstance, StepParts } from "./step.js";

// Which results of a method are the builder, and what the caller gets in their place.
// The run-time twin is `isInstance`, in fluent/instances.ts.
//
// `Names` is the methods of the order, and the one that was called.

/**
 * The ways in which a result, or what it resolves to, is the builder. `never` if it is not.
 *   "this"      `this`, or `Omit<this, ...>`
 *   "class"     a type that is assignable to the class
 *   "relative"  the class with other type arguments, a base class, or an interface
 */
export type BuilderIn<Result, Class, Names> = [Shown<[Result], Names>] extends [never]
  ? never
  : BuilderOrPromise<Result, Class, Names>;

// Those of `Names` that a result, or what it resolves to, has. It asks by inference, because a test
// of a result that is a caller's type parameter would stay undecided, and the method unusable.
// The result comes in a box, since the compiler does not even infer from a bare type parameter.
// biome-ignore format: one case a line
type Shown<Boxed, Name> =
  Name extends PropertyKey
    ? Boxed extends InferOnly<[Holding<Name, infer Member> & PromiseLike<Holding<Name, infer Member>>], infer _>
      ? unknown extends Member ? never : Name
      : never
  : never;

type Holding<Name extends PropertyKey, Member> = { [Key in Name]: Member };

// biome-ignore format: one case a line
type BuilderOrPromise<Result, Class, Names> =
  Result extends unknown
    ? [AsBuilder<Result, Class, Names>] extends [never]
      ? Result extends Thenable ? AsBuilder<Awaited<Result>, Class, Names> : never
      : AsBuilder<Result, Class, Names>
  : never;

// biome-ignore format: one case a line
export type AsBuilder<Result, Class, Names> =
  0 extends 1 & Result ? never
  : Result extends AnyStep | Primitive ? never
  : [Result, IsCollection<Class>] extends [Collection, false] ? never
  : [MethodsAmong<Result, Names>] extends [never] ? never
  : HeadingOf<Result> extends StepParts ? "this"
  : Result extends Class ? "class"
  : [Names] extends [MethodsAmong<Result, Names>] ? "relative"
  : keyof Result extends keyof Class ? "relative"
  : never;

type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/** These have methods such as `filter`, `add` and `set`, and yet are plainly not the builder. */
type Collection = readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;
type IsCollection<Class> = Class extends Collection ? true : false;

type MethodsAmong<Result, Name> = Name extends keyof Result
  ? Result extends Holding<Name, AnyFunction>
    ? Name
    : never
  : never;

interface Thenable {
  then: AnyFunction;
}

/** What the caller gets for a result: where that held the builder, the step with the parts `To`. */
// biome-ignore format: one case a line
export type Chained<Result, To extends StepParts, Names, Kind = BuilderIn<Result, To["class"], Names>> =
  [Kind] extends [never] ? Result : EachChained<Result, To, Names>;

// biome-ignore format: one case a line
type EachChained<Result, To extends StepParts, Names> =
  Result extends unknown
    ? [BuilderOrPromise<Result, To["class"], Names>] extends [never] ? Result
    : [AsBuilder<Result, To["class"], Names>] extends [never] ? Promising<Result, EachChained<Awaited<Result>, To, Names>>
    : HeadingOf<Result> extends StepParts ? StepAfterThis<To["class"], To["rest"], To["definition"], To["carried"]>
    : StepOrInstance<Result, ClassAfter<Result, To["class"]>, To["rest"], To["definition"], To["carried"]>
  : never;

// The class that later steps use. A subclass or a base class leaves it as it is.
// ClassAfter<Request<object>, Request<undefined>> -> Request<object>
// biome-ignore format: one case a line
type ClassAfter<Result, Class> =
  keyof Result extends keyof Class
    ? keyof Class extends keyof Result ? Result
    : Class extends Result ? Class
    : Result & Omit<Class, keyof Result>
  : Result extends Class ? Class : Result;

// The same kind of promise, with its own members, but of another value.
// Promising<PromiseWithChild<this>, Step> -> Promise<Step> & { child: ChildProcess }
// biome-ignore format: one case a line
type Promising<Result, Value, Own extends keyof Result = Exclude<keyof Result, keyof Promise<unknown>>> =
  & (
    keyof Promise<unknown> extends keyof Result ? Promise<Value>
    : "catch" extends keyof Result ? Pick<Promise<Value>, keyof Result & keyof Promise<unknown>>
    : PromiseLike<Value>
  )
  & ([Own] extends [never] ? unknown : Pick<Result, Own>);
