import type { AlwaysIn } from "../order/position.js";
import type { Begun } from "./carried.js";
import type { Advance } from "./cases.js";
import type { Arriving } from "./next.js";
import type { AnyStep, Place, StepAt } from "./step.js";

// One method of the class, as a step offers it: where it returned the builder, it returns the next step.

export type Method<Class, Name extends keyof Class, Rest, Definition, Types> = MethodTo<
  Class,
  Name,
  Arriving<
    Class,
    Advance<Definition, Rest, Name>,
    Definition,
    "$each" extends keyof Types
      ? Name extends AlwaysIn<Definition>
        ? Types
        : Begun<Types, Name>
      : Types
  >
>;

// Rebuilding a signature erases its type parameters, so only those that return the builder are
// rebuilt. A method with one signature gives that one for both of the two asked for here.
// biome-ignore format: one case a line
type MethodTo<Class, Name extends keyof Class, To extends Arriving, Declared = (Class & To)[Name]> =
  unknown extends MemberOfResult<Class, Name> ? Declared
  : Declared extends { (...args: infer Earlier): unknown; (...args: infer Args): InferOnly<infer Result, infer _> }
    ? [Earlier, Args] extends [Args, Earlier]
      ? true extends ReturnsBuilder<Result, Class> ? Signature<Args, Result, Class, To> : Declared
      : Overloads<Declared, Class, To>
    : Declared;

// A result that lacks the method is not the builder, and on a bare `Arriving`, `Next` is no result.
// This settles those methods once for all steps. It asks by inference, because a test of a result
// that is a caller's type parameter would stay undecided, and the method unusable.
type MemberOfResult<Class, Name extends keyof Class> =
  (Class & Arriving)[Name] extends InferOnly<AnyOverloadGives<Holding<Name, infer Member>>, infer _>
    ? Member
    : unknown;

type Holding<Name extends PropertyKey, Member> = { [Key in Name]: Member } & Promise<{
  [Key in Name]: Member;
}>;

// biome-ignore format: a table
type AnyOverloadGives<Result> = {
  (): Result; (): Result; (): Result; (): Result; (): Result; (): Result; (): Result; (): Result;
};

// Infers from a type without then comparing it. For a generic method that would compare two steps,
// and so need the very method that is being worked out. Nothing is inferred for `Pending`, which
// only holds the conditional open until then.
type InferOnly<Result, Pending> = Pending extends unknown ? unknown : Result;

// The compiler has no way to list overloads but to ask for a fixed number. Repeats merge.
// biome-ignore format: a table
type Overloads<Declared, Class, To extends Arriving> = Declared extends {
  (...args: infer Args1): InferOnly<infer Result1, infer _>;
  (...args: infer Args2): InferOnly<infer Result2, infer _>;
  (...args: infer Args3): InferOnly<infer Result3, infer _>;
  (...args: infer Args4): InferOnly<infer Result4, infer _>;
  (...args: infer Args5): InferOnly<infer Result5, infer _>;
  (...args: infer Args6): InferOnly<infer Result6, infer _>;
  (...args: infer Args7): InferOnly<infer Result7, infer _>;
  (...args: infer Args8): InferOnly<infer Result8, infer _>;
}
  ? true extends ReturnsBuilder<Result1 | Result2 | Result3 | Result4 | Result5 | Result6 | Result7 | Result8, Class>
    ? & Signature<Args1, Result1, Class, To> & Signature<Args2, Result2, Class, To>
      & Signature<Args3, Result3, Class, To> & Signature<Args4, Result4, Class, To>
      & Signature<Args5, Result5, Class, To> & Signature<Args6, Result6, Class, To>
      & Signature<Args7, Result7, Class, To> & Signature<Args8, Result8, Class, To>
    : Declared
  : Declared;

// Being conditional keeps this name out of hovers.
type Signature<Args, Result, Class, To extends Arriving> = [Args] extends [readonly unknown[]]
  ? (...args: Args) => Chained<Result, Class, To>
  : never;

// `this`, or the class by name. A step, which is what `Next` gives, is not the builder.
// biome-ignore format: one case a line
type ReturnsBuilder<Result, Class> =
  0 extends 1 & Result ? false
  : Result extends Arriving ? true
  : Result extends AnyStep ? false
  : Result extends Promise<infer Value> ? ReturnsBuilder<Value, Class>
  : Result extends Class ? true : false;

// biome-ignore format: one case a line
type Chained<Result, Class, To extends Arriving> =
  Result extends Arriving ? StepOf<To["~arriving"]>
  : true extends ReturnsBuilder<Result, Class>
    ? Result extends Promise<infer Value> ? Promise<Chained<Value, Class, To>> : StepOf<To["~arriving"]>
  : Result;

type StepOf<Where extends Place> = StepAt<
  Where["class"],
  Where["rest"],
  Where["definition"],
  Where["carried"]
>;
