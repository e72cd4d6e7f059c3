import type { UnionToTuple } from "type-fest";
import type { EitherCarried } from "./carried.js";
import type { Strictest } from "./cases.js";
import type { AnyStep, Place, PlaceOf, StepAt } from "./step.js";

// What `$if` and `$each` share. An outcome is a step, or a string that says what is wrong.

// A callback's return type: what it returned, unless that led to a problem.
export type Checked<Reached, Outcome> = [Outcome] extends [string] ? Outcome : Reached;

// The call's result. A problem is reported on the callback, so the rest of the chain is let through.
// Only `any` gets past that check, and then the problem has to stop the next call.
// biome-ignore format: one case a line
export type Onward<Here, Reached, Outcome> =
  [Outcome] extends [string] ? (0 extends 1 & Reached ? Outcome : Dynamic<PlaceOf<Here>>) : Outcome;

export type Dynamic<Places extends Place> = StepAt<
  Places["class"],
  unknown,
  Places["definition"],
  EitherCarried<Places["carried"]>
>;

export type AfterIf<Here, Reached> = [ReturnProblem<Here, Reached>] extends [never]
  ? AnyOf<PlaceOf<Here | Reached>>
  : ReturnProblem<Here, Reached>;

// biome-ignore format: one case a line
export type ReturnProblem<Here, Reached> =
  0 extends 1 & Reached ? "The callback must return a step, not 'any'"
  : Reached extends Promise<unknown> ? "The callback cannot be async: await the call outside it"
  : Reached extends AnyStep
    ? PlaceOf<Reached>["definition"] extends PlaceOf<Here>["definition"] ? never
      : "The callback must return a step of the same chain"
  : "The callback must return the step that it reached";

// One step that may be at any of these places.
// biome-ignore format: one case a line
export type AnyOf<Places extends Place, Rest = RestOfAny<Places>> =
  Rest[] extends { 16: unknown }[]
    ? "Too many conditions are open at once: the limit is 16 places in the order. Use $dynamic()"
    : StepAt<Places["class"], Rest, Places["definition"], EitherCarried<Places["carried"]>>;

type RestOfAny<Places extends Place> = unknown extends Places["rest"]
  ? unknown
  : Strictest<Places["definition"], Unboxed<UnionToTuple<Boxed<Places>>>>;

// A case can be a union itself, so each is kept apart in a box while they are gathered.
type Boxed<Places extends Place> = Places extends { rest: infer Cases extends unknown[] }
  ? { [Index in keyof Cases]: [Cases[Index]] }[number]
  : [Places["rest"]];

type Unboxed<Boxes> = { [Index in keyof Boxes]: Boxes[Index] extends [infer Case] ? Case : never };
