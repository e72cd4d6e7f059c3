import type { AfterIf, Checked, Dynamic, Onward } from "./branches.js";
import type { NothingCarried, Untracked } from "./carried.js";
import type { Allows, Offered, Permits } from "./cases.js";
import type { AfterEach, BodyStep, ItemOf } from "./loops.js";
import type { Method } from "./method.js";

/**
 * A builder part of the way through its order. It has only the calls that may come next.
 *
 * You read this type in hovers and errors. To write one, use `StepAfter`: only the first argument
 * keeps its spelling from release to release.
 *
 * @typeParam Allowed - The calls that may come next.
 * @typeParam Class - The author's class.
 * @typeParam Rest - What is left of the order.
 * @typeParam Definition - The whole order, with its options.
 * @typeParam Types - The types that earlier calls handed on.
 */
// The constraint `keyof Class` is what carries the author's JSDoc and go-to-definition across.
export type Step<
  Allowed extends keyof Class,
  Class,
  Rest,
  Definition,
  Types = NothingCarried,
> = Position<Allowed, Class, Rest, Definition, Types> & {
  [Name in Allowed]: Method<Class, Name, Rest, Definition, Types>;
} & ForkOf<Class>;

// Being conditional keeps this name out of hovers.
export type StepAt<Class, Rest, Definition, Types> = Offered<Definition, Rest> &
  keyof Class extends infer Allowed extends keyof Class
  ? Step<Allowed, Class, Rest, Definition, Types>
  : never;

/** What every step is, whatever its builder. */
export declare class AnyStep<Found = unknown> {
  protected readonly "~step": Uncompared<Found>;
}

// Holds a type that can be inferred back, but that takes no part in assignability.
// biome-ignore lint/suspicious/noEmptyInterface: a type alias would lose its argument
interface Uncompared<_Held> {}

/** A step's type arguments, by name. */
export interface Place<Class = unknown, Rest = unknown, Definition = unknown, Types = unknown> {
  class: Class;
  rest: Rest;
  definition: Definition;
  carried: Types;
}

// For a union of steps, a union of places.
export type PlaceOf<Steps> = Steps extends AnyStep<infer Found extends Place> ? Found : never;

/**
 * A step's place in its order, and the `$` helpers. It is a class only because protected members
 * stay out of completions and `keyof`.
 *
 * Those members decide whether one step may stand in for another. Comparing the methods alone would
 * not do: the compiler gives up three calls deep, and says yes.
 */
export declare class Position<
  in out Allowed,
  in out Class,
  in out Rest,
  in out Definition,
  in out Types,
> extends AnyStep<Place<Class, Rest, Definition, Types>> {
  protected readonly "~known": Known<Allowed | Class | Rest | Definition | Types>;
  protected readonly "~next calls": Permits<Allowed>;
  protected readonly "~order": Definition;
  protected readonly "~carried types": Untracked<Types>;
  protected readonly "~later calls": Allows<Definition, Rest, LargeGroup>;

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
  $if<Here extends AnyStep, Reached>(
    this: Here,
    condition: unknown,
    branch: (step: Here) => Checked<Reached, AfterIf<Here, Reached>>,
  ): Onward<Here, Reached, AfterIf<Here, Reached>>;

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
  $each<
    Here extends AnyStep,
    const Items extends Iterable<unknown>,
    Reached,
    Entry = BodyStep<Here>,
  >(
    this: Here,
    items: Items,
    body: (
      step: Entry,
      item: ItemOf<Items>,
      index: number,
    ) => Checked<Reached, AfterEach<Here, Entry, Reached, Items>>,
  ): Onward<Here, Reached, AfterEach<Here, Entry, Reached, Items>>;

  /**
   * The same builder, offering every method. Arguments stay typed, but a wrong order now compiles,
   * and throws an `OrderError` when it runs.
   */
  $dynamic<Here extends AnyStep>(this: Here): Dynamic<PlaceOf<Here>>;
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
