import type {
  AllowsOthers,
  Immutable,
  OrderedIn,
  PropertiesIn,
  WithAlways,
  WithProperties,
} from "../order/definition.js";
import type { AfterIf, BranchResult, CallbackResult, Dynamic } from "./branches.js";
import type { NothingCarried, WithoutFirstCalls } from "./carried.js";
import type { AnyFunction } from "./class-members.js";
import type { FormerOrderOf, Respelt } from "./former-order.js";
import type { AfterEach, BodyStep, ItemOf } from "./loops.js";
import type { AnyStep, PartsOf, StepParts } from "./parts.js";
import type {
  Allows,
  AlwaysOn,
  CallSet,
  CallsLeft,
  IsFinished,
  IsUsedUp,
  IsWhole,
  Offered,
} from "./rest.js";
import type { StepMethod } from "./step-method.js";
import type { StepProperty } from "./step-property.js";

export type { AnyStep, PartsOf };

/**
 * A builder part of the way through its order. It has only the calls that may come next.
 *
 * You read this type in hovers and errors. To write one, use `StepAfter`.
 *
 * @typeParam Allowed - The calls of the order that may come next. Those in `always` are not listed.
 * @typeParam Class - The author's class.
 * @typeParam Rest - What is left of the order.
 * @typeParam Definition - The whole order, with its options.
 * @typeParam Types - The types that earlier calls handed on.
 */
// biome-ignore format: one case a line
export type Step<Allowed extends keyof Class, Class, Rest, Definition, Types = NothingCarried> =
  & (
    Definition extends WithMoreMembers ? WithOptions<Allowed, Class, Rest, Definition, Types>
    : Definition extends FormerOrderOf<Class, Definition>["order"]
      ? RespeltMembers<Class, Rest, Definition, Types>
    : Members<Allowed, Class, Rest, Definition, Types>
  )
  & ForkOf<Class>;

type WithMoreMembers = WithAlways | WithProperties;

// biome-ignore format: one part a line
type RespeltMembers<
  Class, FormerRest, Former, Types,
  Rest = Respelt<FormerRest, FormerOrderOf<Class, Former>>,
  Definition = Respelt<Former, FormerOrderOf<Class, Former>>,
> = Members<Offered<Definition, Rest> & keyof Class, Class, Rest, Definition, Types>;

// The constraint `keyof Class` is what carries the author's JSDoc and go-to-definition across.
// biome-ignore format: one part a line
type Members<Names extends keyof Class, Class, Rest, Definition, Types> =
  & Ahead<Rest, Definition>
  & Offering<Names>
  & StepBase<Class, Rest, Definition, Types>
  & { [Name in Names]: StepMethod<Class, Name, Rest, Definition, Types> }
  & (IsWhole<Definition, Rest> extends true ? Unwrappable<Class> : unknown);

// biome-ignore format: one part a line
type WithOptions<
  Allowed extends keyof Class, Class, Rest, Definition, Types,
  Always extends keyof Class = AlwaysOn<Class, Definition>,
  Read = PropertiesIn<Definition>,
> =
  & (Definition extends AllowsOthers
    ? & Members<Exclude<Allowed, Read>, Class, Rest, Definition, Types>
      & OtherMethods<Always, Class & Record<Always, unknown>, Class, Rest, Definition, Types>
    : Members<Exclude<Allowed, Read> | Always, Class, Rest, Definition, Types>)
  & (Definition extends WithProperties
    ? PropertyMembers<ReadableNow<Allowed, Read, Definition> & keyof Class, Class, Rest, Definition, Types>
    : unknown);

// The properties that may come next, and those that the order does not name.
type ReadableNow<Allowed, Read, Definition> =
  Extract<Allowed, Read> | Exclude<Read, OrderedIn<Definition>>;

// The methods of `always: "*"`. To choose an icon, the editor works out the type of each completion
// that comes from one method, which takes seconds on a class of hundreds. It leaves alone a member
// that has two origins, as these have in `Twice`. The mapped type must mention that to use it.
type OtherMethods<Names extends keyof Twice, Twice, Class, Rest, Definition, Types> = {
  [Name in Names]: StepMethod<Class, Name & keyof (Twice | Class), Rest, Definition, Types>;
};

type PropertyMembers<
  Names extends keyof Class,
  Class,
  Rest,
  Definition,
  Types,
> = Offering<Names> & {
  readonly [Name in Names]: StepProperty<Class, Name, Rest, Definition, Types>;
};

// Being conditional keeps this name out of hovers.
export type StepAt<Class, Rest, Definition, Types> = Offered<Definition, Rest> &
  keyof Class extends infer Allowed extends keyof Class
  ? Step<Allowed, Class, Rest, Definition, Types>
  : never;

/** The next step, on another instance. When no call may follow, the caller gets that instance. */
// biome-ignore format: one case a line
export type StepOrInstance<Instance, Class, Rest, Definition, Types> =
  IsUsedUp<Definition, Rest> extends false ? StepAt<Class, Rest, Definition, Types>
  : IsFinished<Class, Definition, Rest> extends infer Finished
    ? Finished extends true ? Instance : StepAt<Class, Rest, Definition, Types>
  : never;

/** The next step after a method that is declared to return `this`. */
export type StepAfterThis<Class, Rest, Definition, Types> = Definition extends Immutable
  ? StepOrInstance<Class, Class, Rest, Definition, Types>
  : StepAt<Class, Rest, Definition, Types>;

// The protected members of the next three classes decide whether one step may stand in for another.
// Comparing the methods alone would not do: the compiler gives up three calls deep, and says yes.
// Being protected keeps them out of completions and `keyof`.
//
// The error shows the name of the first that does not fit. So each name is a message, and the step
// that is too late is told from the one that is too early.

declare class Ahead<in out Rest, in out Definition> {
  protected readonly "~known order": Known<Rest | Definition>;
  protected readonly "the order: these are steps of two different builders": Definition;
  protected readonly "too late: for a sync if, use $if; or declare the type with StepAfter": CallsLeft<
    Definition,
    Rest
  >;
}

declare class Offering<in out Allowed> {
  protected readonly "~known calls": Known<Allowed>;
  protected readonly "a call is missing: make it first": CallSet<Allowed>;
}

export declare class StepBase<
  in out Class,
  in out Rest,
  in out Definition,
  in out Types,
> extends AnyStep<StepParts<Class, Rest, Definition, Types>> {
  protected readonly "~known": Known<Class | Rest | Definition | Types>;
  protected readonly "~carried types": WithoutFirstCalls<Types>;
  protected readonly "later calls: a call is missing, or there is one too many": Allows<
    Definition,
    Rest,
    LargeGroup
  >;

  /**
   * Runs `branch` if `condition` is truthy. Afterwards only the calls are offered that are valid
   * either way. The branch must return the step that it reached, and cannot be async.
   *
   * @example
   * ```ts
   * import { fluent } from "stepchain";
   * declare class Query { where(sql: string): this; run(): void }
   * declare const onlyOpen: boolean;
   *
   * fluent(Query, "where* run")().$if(onlyOpen, (step) => step.where("open")).run();
   * ```
   */
  $if: Step.If;

  /**
   * `$if` for a value that may be missing. It runs `branch` unless the value is `null` or
   * `undefined`, so also for `0` and `""`, and gives it the value without those two.
   *
   * @example
   * ```ts
   * import { fluent } from "stepchain";
   * declare class Query { limit(count: number): this; run(): void }
   * declare const most: number | undefined;
   *
   * fluent(Query, "limit? run")().$ifDefined(most, (step, count) => step.limit(count)).run();
   * ```
   */
  $ifDefined: Step.IfDefined;

  /**
   * Runs `body` for each item. The body must be able to run again from where it ends.
   *
   * An array may be empty, so afterwards only the calls are offered that are also valid after no
   * rounds. Check it with `isNonEmpty` first to get the others.
   *
   * @example
   * ```ts
   * import { fluent } from "stepchain";
   * declare class Query { where(sql: string): this; run(): void }
   * declare const filters: string[];
   *
   * fluent(Query, "where* run")().$each(filters, (step, sql) => step.where(sql)).run();
   * ```
   */
  $each: Step.Each;

  /**
   * The same builder, offering every method. Arguments stay typed, but a wrong order now compiles,
   * and throws an `OrderError` when it runs.
   */
  $dynamic: Step.AnyOrder;
}

// A declaration file may have to spell out a helper's type, as it does for Vue's `ref(step)`. With
// no name to write, the compiler would copy the whole engine in, and run out of memory.
export declare namespace Step {
  /** The type of `$if`. */
  interface If {
    /** Runs `branch` if `condition` is truthy. The branch must return the step that it reached. */
    // biome-ignore lint/style/useShorthandFunctionType: a declaration file always keeps an interface's name
    <Here extends AnyStep, Reached>(
      this: Here,
      condition: unknown,
      branch: (step: Here) => CallbackResult<Reached, AfterIf<Here, Reached>>,
    ): BranchResult<Here, Reached, AfterIf<Here, Reached>>;
  }

  /** The type of `$ifDefined`. */
  interface IfDefined {
    /** Runs `branch` unless `value` is `null` or `undefined`. It must return the step that it reached. */
    // biome-ignore lint/style/useShorthandFunctionType: as above
    <Here extends AnyStep, Value, Reached>(
      this: Here,
      value: Value,
      branch: (
        step: Here,
        value: NonNullable<Value>,
      ) => CallbackResult<Reached, AfterIf<Here, Reached>>,
    ): BranchResult<Here, Reached, AfterIf<Here, Reached>>;
  }

  /** The type of `$each`. */
  interface Each {
    /** Runs `body` for each item. The body must be able to run again from where it ends. */
    // biome-ignore lint/style/useShorthandFunctionType: as above
    <Here extends AnyStep, const Items extends Iterable<unknown>, Reached, Entry = BodyStep<Here>>(
      this: Here,
      items: Items,
      body: (
        step: Entry,
        item: ItemOf<Items>,
        index: number,
      ) => CallbackResult<Reached, AfterEach<Here, Entry, Reached, Items>>,
    ): BranchResult<Here, Reached, AfterEach<Here, Entry, Reached, Items>>;
  }

  /** The type of `$dynamic`. */
  interface AnyOrder {
    /** The same builder, offering every method. The order is then checked at run time only. */
    // biome-ignore lint/style/useShorthandFunctionType: as above
    <Here extends AnyStep>(this: Here): Dynamic<PartsOf<Here>>;
  }
}

// Always `true` in a program. The compiler also compares steps made of placeholders, to learn the
// variance of `Step`, and this ends that at once, before it wanders through the whole engine.
type Known<Argument> = never extends Argument ? true : false;

// Once two different steps pass the checks above, the compiler goes on to compare every pair of
// calls that could follow. In a group of more than 12 that is too slow, so it must match exactly.
type LargeGroup = `${FourOperands}${FourOperands}${FourOperands}${string}`;
type FourOperands = `${string} & ${string} & ${string} & ${string} & `;

type ForkOf<Class> = Class extends { clone(): unknown } ? Forkable : unknown;

export interface Forkable {
  /**
   * An independent builder at the same step, made with the class's `clone()`. Without it, two
   * chains grown from one variable share one builder.
   */
  $fork<Here>(this: Here): Here;
}

interface Unwrappable<Class> {
  /** The instance behind a whole chain, for code that wants the class. Calls on it are not checked. */
  $unwrap(): Class;
}

/** An object with each helper that a step's type may offer. Both run times implement it. */
export type Helpers = Record<
  keyof StepBase<never, never, never, never> | keyof Forkable | keyof Unwrappable<unknown>,
  AnyFunction
>;
