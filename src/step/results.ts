import type { OrderedIn } from "../order/definition.js";
import type { AnyFunction } from "./class-members.js";
import type { HeadingOf } from "./next.js";
import type { InferOnly } from "./overloads.js";
import type { AnyStep, StepAfterThis, StepOrInstance, StepParts } from "./step.js";

// Which results of a method are the builder, and what the caller gets in their place.
// The run-time twin is `isBuilder`, in fluent/instances.ts.
//
// `Called` is the method that was called. `Names` is that and the methods of the order.

/**
 * The ways in which a result, or what it resolves to, is the builder. `never` if it is not.
 *   "this"      `this`, or `Omit<this, ...>`
 *   "class"     a type that is assignable to the class
 *   "relative"  the class with other type arguments, a base class, or an interface
 */
// biome-ignore format: one case a line
export type BuilderIn<Result, Class, Definition, Called> =
  [Shown<[Result], OrderedIn<Definition> | Called>] extends [never] ? never
  : BuilderOrPromise<Result, Class, OrderedIn<Definition> | Called, Called>;

// Those of `Names` that a result, or what it resolves to, has. It asks by inference, because a test
// of a result that is a caller's type parameter would stay undecided, and the method unusable.
// The result comes in a box, since the compiler does not even infer from a bare type parameter.
// biome-ignore format: one case a line
export type Shown<Boxed, Name> =
  Name extends PropertyKey
    ? Boxed extends InferOnly<[Holding<Name, infer Member> & PromiseLike<Holding<Name, infer Member>>], infer _>
      ? unknown extends Member ? never : Name
      : never
  : never;

type Holding<Name extends PropertyKey, Member> = { [Key in Name]: Member };

// biome-ignore format: one case a line
type BuilderOrPromise<Result, Class, Names, Called> =
  Result extends unknown
    ? [AsBuilder<Result, Class, Names, Called>] extends [never]
      ? Result extends Thenable ? AsBuilder<Awaited<Result>, Class, Names, Called> : never
      : AsBuilder<Result, Class, Names, Called>
  : never;

// biome-ignore format: one case a line
export type AsBuilder<Result, Class, Names, Called> =
  0 extends 1 & Result ? never
  : Result extends AnyStep | Primitive ? never
  : [Result, IsCollection<Class>] extends [Collection, false] ? never
  : [Names & keyof Result] extends [never] ? never
  : HeadingOf<Result> extends StepParts ? "this"
  : Result extends Class ? "class"
  : [MethodsAmong<Result, Names>] extends [never] ? never
  : keyof Result extends keyof Class ? (IsHandle<Result, Names, Called> extends true ? never : "relative")
  : [MethodsAmong<Class, Names>] extends [MethodsAmong<Result, Names>] ? ([Chaining<Result, Called, Called>] extends [never] ? never : "relative")
  : never;

// Something that only borrows a few of the class's method names, as `{ close(): void }` does. It has
// no field, it lacks the method that was called, and none of its methods chains.
// biome-ignore format: one case a line
type IsHandle<Result, Names, Called> =
  Called extends keyof Result ? false
  : keyof Result extends MethodsAmong<Result, keyof Result> ? ([Chaining<Result, keyof Result, Names>] extends [never] ? true : false)
  : false;

// Those of `Names` that a result's method `Name` leads on to. `get` of a `URLSearchParams` leads to
// no `get`, so that is no builder, although it may have all of one's names.
// biome-ignore format: one case a line
type Chaining<Result, Name, Names> =
  Name extends keyof Result
    ? Result[Name] extends InferOnly<() => infer Returned, infer _> ? Shown<[Returned], Names> : never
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
export type Chained<Result, To extends StepParts, Called> =
  [BuilderIn<Result, To["class"], To["definition"], Called>] extends [never] ? Result
  : EachChained<Result, To, OrderedIn<To["definition"]> | Called, Called>;

// biome-ignore format: one case a line
type EachChained<Result, To extends StepParts, Names, Called> =
  Result extends unknown
    ? [BuilderOrPromise<Result, To["class"], Names, Called>] extends [never] ? Result
    : [AsBuilder<Result, To["class"], Names, Called>] extends [never] ? Promising<Result, EachChained<Awaited<Result>, To, Names, Called>>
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
