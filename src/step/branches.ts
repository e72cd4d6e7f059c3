import type { UnionToTuple } from "type-fest";
import type { Finish, Immutable, OrderedIn } from "../order/definition.js";
import type { FormerClass } from "./added-to-this.js";
import type { EitherCarried } from "./carried.js";
import type { EndsUnevenly, FewestRests, WithoutRedundant } from "./fewest-rests.js";
import type { GivingAnotherInstance } from "./method-kind.js";
import type { AnyStep, PartsOf, StepParts } from "./parts.js";
import type { IsFinished } from "./rest.js";
import type { AsBuilder } from "./results.js";
import type { StepAt } from "./step.js";
import type { Uninferred } from "./uninferred.js";

// What `$if` and `$each` share. An outcome is a step, or a string that says what is wrong.

// A callback's return type: what it returned, unless that led to a problem.
// The compiler explores both branches before it knows `Reached`. With `Outcome` in place of `Problem`,
// that would take it through the whole engine, and double the cost of `$if`.
// biome-ignore format: one case a line
export type CallbackResult<Reached, Outcome> =
  [Outcome] extends [infer Problem extends string] ? Problem : Reached;

// The call's result. A problem is reported on the callback, so the rest of the chain is let through.
// Only `any` gets past that check, and then the problem has to stop the next call.
// biome-ignore format: one case a line
export type BranchResult<Here, Reached, Outcome> = Uninferred<
  [Outcome] extends [string] ? (0 extends 1 & Reached ? Outcome : Dynamic<PartsOf<Here>>) : Outcome,
  Here
>;

export type Dynamic<Steps extends StepParts> = StepAt<
  Steps["class"],
  unknown,
  Steps["definition"],
  EitherCarried<Steps["carried"]>
>;

export type AfterIf<Here, Reached> = [ReturnProblem<Here, Reached>] extends [never]
  ? MergedStep<PartsOf<Here> | PartsReached<PartsOf<Here>, Reached>>
  : ReturnProblem<Here, Reached>;

// biome-ignore format: one case a line
export type ReturnProblem<Here, Reached> =
  0 extends 1 & Reached ? "The callback must return a step, not 'any'"
  : Reached extends AnyStep
    ? PartsOf<Reached>["definition"] extends PartsOf<Here>["definition"] ? never
      : "The callback must return a step of the same chain"
  : [PartsReached<PartsOf<Here>, Reached>] extends [never]
    ? Reached extends PromiseLike<unknown> ? "The callback cannot be async: await the call outside it"
      : "The callback must return the step that it reached"
  : never;

// A callback whose call was the last of the order may have been handed the instance, not a step.
// biome-ignore format: one case a line
type PartsReached<From extends StepParts, Reached, Class = From["class"], Definition = From["definition"]> =
  Reached extends AnyStep ? PartsOf<Reached>
  : [Finish<Definition>] extends [never] ? never
  : [AsBuilder<Reached, Class, OrderedIn<Definition>, OrderedIn<Definition>>] extends [never] ? never
  : IsFinished<Class, Definition, Finish<Definition>> extends true
    ? StepParts<Class, Finish<Definition>, Definition, From["carried"]>
  : never;

// One step that may be any of these.
// biome-ignore format: one case a line
export type MergedStep<Steps extends StepParts, Rests = RestsOf<Steps>, Definition = Steps["definition"]> =
  unknown extends Rests ? Dynamic<Steps>
  : WithoutRedundant<Definition, Rests, "strictest">[] extends MoreThan16[]
    ? "Too many conditions are open at once: the limit is 16 places in the order. Use $dynamic()"
  : StepAt<
      Steps["class"],
      FewestRests<Definition, Rests, MayGiveInstance<Steps["class"], Definition>>,
      Definition,
      EitherCarried<Steps["carried"]>
    >;

// Whether a later call may give the instance after one of the rests, and a step after another.
// biome-ignore format: one case a line
type MayGiveInstance<Class, Definition> =
  EndsUnevenly<Definition> extends false ? false
  : Definition extends Immutable ? true
  : [GivingAnotherInstance<FormerClass<Class>, Definition>] extends [never] ? false : true;

/** Matches a tuple that has a 17th member. */
interface MoreThan16 {
  16: unknown;
}

type RestsOf<Steps extends StepParts> = unknown extends Steps["rest"]
  ? unknown
  : Unboxed<UnionToTuple<Boxed<Steps>>>;

// A rest can be a union itself, so each is kept apart in a box while they are gathered.
type Boxed<Steps extends StepParts> = Steps extends { rest: infer Rests extends unknown[] }
  ? { [Index in keyof Rests]: [Rests[Index]] }[number]
  : [Steps["rest"]];

type Unboxed<Boxes> = { [Index in keyof Boxes]: Boxes[Index] extends [infer Rest] ? Rest : never };
