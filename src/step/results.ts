import type { OrderedIn } from "../order/definition.js";
import type { AnyFunction } from "./class-members.js";
import type { WithMember } from "./member-of.js";
import type { InferOnly } from "./overloads.js";
import type { AnyStep, StepParts } from "./parts.js";
import type { NextStepOf } from "./this-types.js";

// Which results of a method are the builder.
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
  [NamesOnResult<[Result], OrderedIn<Definition> | Called>] extends [never] ? never
  : BuilderOrPromise<Result, Class, OrderedIn<Definition> | Called, Called>;

// Those of `Names` that a result, or what it resolves to, has. It asks as `MemberOf` does.
// biome-ignore format: one case a line
export type NamesOnResult<Boxed, Name> =
  Name extends PropertyKey
    ? Boxed extends InferOnly<[WithMember<Name, infer Member> & PromiseLike<WithMember<Name, infer Member>>], infer _>
      ? unknown extends Member ? never : Name
      : never
  : never;

// biome-ignore format: one case a line
export type BuilderOrPromise<Result, Class, Names, Called> =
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
  : NextStepOf<Result> extends StepParts ? "this"
  : Result extends Class ? "class"
  : [MethodsAmong<Result, Names>] extends [never] ? never
  : keyof Result extends keyof Class ? (IsHandle<Result, Names, Called> extends true ? never : "relative")
  : [MethodsAmong<Class, Names>] extends [MethodsAmong<Result, Names>]
    ? [NamesAfterCall<Result, Called, Called>] extends [never] ? never : "relative"
  : never;

// Something that only borrows a few of the class's method names, as `{ close(): void }` does. It has
// no field, it lacks the method that was called, and none of its methods chains.
// biome-ignore format: one case a line
type IsHandle<Result, Names, Called> =
  Called extends keyof Result ? false
  : keyof Result extends MethodsAmong<Result, keyof Result>
    ? [NamesAfterCall<Result, keyof Result, Names>] extends [never] ? true : false
  : false;

// Those of `Names` that a result's method `Name` leads on to. `get` of a `URLSearchParams` leads to
// no `get`, so that is no builder, although it may have all of one's names.
// biome-ignore format: one case a line
type NamesAfterCall<Result, Name, Names> =
  Name extends keyof Result
    ? Result[Name] extends InferOnly<() => infer Returned, infer _> ? NamesOnResult<[Returned], Names> : never
  : never;

type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/** These have methods such as `filter`, `add` and `set`, and yet are plainly not the builder. */
type Collection = readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;
type IsCollection<Class> = Class extends Collection ? true : false;

type MethodsAmong<Result, Name> = Name extends keyof Result
  ? Result extends WithMember<Name, AnyFunction>
    ? Name
    : never
  : never;

export interface Thenable {
  then: AnyFunction;
}
