import type { UnionToTuple } from "type-fest";
import type { Begun, Changed, Entries, FromEntries, Untracked } from "./carried.js";
import type { Advance, Allows, Strictest } from "./cases.js";
import type { AnyStep, Place, PlaceOf, StepAt } from "./step.js";

// The steps after `$if` and `$each`. Each gives a step, or a string that says what is wrong.

// A callback's return type: what it returned, unless that led to a problem.
export type Checked<Reached, Outcome> = [Outcome] extends [string] ? Outcome : Reached;

// The call's result. A problem is reported on the callback, so the rest of the chain is let through.
// Only `any` gets past that check, and then the problem has to stop the next call.
export type Onward<Here, Reached, Outcome> = [Outcome] extends [string]
  ? 0 extends 1 & Reached
    ? Outcome
    : Dynamic<Here>
  : Outcome;

export type Dynamic<Here> = StepAt<
  PlaceOf<Here>["class"],
  unknown,
  PlaceOf<Here>["definition"],
  PlaceOf<Here>["carried"]
>;

export type AfterIf<Here, Reached> = [ReturnProblem<Here, Reached>] extends [never]
  ? AnyOf<PlaceOf<Here | Reached>>
  : ReturnProblem<Here, Reached>;

// biome-ignore format: one case a line
export type AfterEach<Here, Reached, Items> =
  [ReturnProblem<Here, Reached>] extends [never]
    ? [Reached] extends [never] ? Here
      : false extends CanRepeat<Here, Reached> ? "The body of $each must be able to run again from where it ends"
      : AnyOf<LeftBody<PlaceOf<Reached>, PlaceOf<Here>["carried"]> | (Items extends NonEmpty ? never : PlaceOf<Here>)>
    : ReturnProblem<Here, Reached>;

type NonEmpty = readonly [unknown, ...unknown[]] | readonly [...unknown[], unknown];

// biome-ignore format: one case a line
type ReturnProblem<Here, Reached> =
  0 extends 1 & Reached ? "The callback must return a step, not 'any'"
  : Reached extends Promise<unknown> ? "The callback cannot be async: await the call outside it"
  : Reached extends AnyStep
    ? PlaceOf<Reached>["definition"] extends PlaceOf<Here>["definition"] ? never
      : "The callback must return a step of the same chain"
  : "The callback must return the step that it reached";

// One step that may be at any of these places.
// biome-ignore format: one case a line
type AnyOf<Places extends Place, Rest = RestOfAny<Places>> =
  Rest[] extends { 16: unknown }[]
    ? "Too many conditions are open at once: the limit is 16 places in the order. Use $dynamic()"
    : StepAt<Places["class"], Rest, Places["definition"], CarriedByAny<Places["carried"]>>;

type RestOfAny<Places extends Place> = unknown extends Places["rest"]
  ? unknown
  : Strictest<Places["definition"], Unboxed<UnionToTuple<Boxed<Places>>>>;

// A case can be a union itself, so each is kept apart in a box while they are gathered.
type Boxed<Places extends Place> = Places extends { rest: infer Cases extends unknown[] }
  ? { [Index in keyof Cases]: [Cases[Index]] }[number]
  : [Places["rest"]];

type Unboxed<Boxes> = { [Index in keyof Boxes]: Boxes[Index] extends [infer Case] ? Case : never };

// How the body began is known only if it is known on every path.
type CarriedByAny<Types> = FromEntries<
  Entries<Types, "$each" extends keyof Types ? never : "$each">
>;

export type BodyStep<Here> = AnyOf<
  WithCarried<PlaceOf<Here>, Changed<PlaceOf<Here>["carried"], { $each: "" }>>
>;

// Hands what an inner body began with on to the `$each` around it, if there is one.
type LeftBody<Reached extends Place, Outer> = WithCarried<
  Reached,
  [Reached["carried"], Outer] extends [{ $each: infer Inner }, { $each: infer Before }]
    ? Begun<Changed<Reached["carried"], { $each: Before }>, Inner>
    : Untracked<Reached["carried"]>
>;

type WithCarried<Places extends Place, Types> = Places extends unknown
  ? Place<Places["class"], Places["rest"], Places["definition"], Types>
  : never;

// The body was checked from `Here`. It can run from `Reached` as well if that allows as much, or if
// the two do after the body's first call: `distinct? where*` loses `distinct`, but `where` repeats.
// biome-ignore format: one case a line
type CanRepeat<Here, Reached> =
  Reached extends unknown
    ? unknown extends PlaceOf<Reached>["rest"] ? true
    : Fits<PlaceOf<Reached>, PlaceOf<Here>> extends true ? true
    : PlaceOf<Reached>["carried"] extends { $each: infer First } ? CanBeginAgain<Here, Reached, Exclude<First, "">>
    : false
  : never;

type Fits<Given extends Place, Wanted extends Place> = [
  AllowedFrom<Given>,
  Given["carried"],
] extends [AllowedFrom<Wanted>, Untracked<Wanted["carried"]>]
  ? true
  : false;

type AllowedFrom<Places extends Place, Name = never> = Places extends unknown
  ? Allows<
      Places["definition"],
      [Name] extends [never] ? Places["rest"] : Advance<Places["definition"], Places["rest"], Name>
    >
  : never;

// biome-ignore format: one case a line
type CanBeginAgain<Here, Reached, Name> =
  Name extends keyof Here & keyof Reached
    ? AllowedFrom<PlaceOf<Reached>, Name> extends AllowedFrom<PlaceOf<Here>, Name>
      ? PlaceOf<Reached>["carried"] extends Untracked<PlaceOf<Here>["carried"]> ? true
        : Resets<Here[Name], Reached[Name]>
      : false
    : false;

// The body changed a carried type. That is harmless if its first call neither reads the type nor
// hands it on, as `updateTable` does with the table.
type Resets<First, Again> = [First, Again] extends [
  (...args: infer FirstArgs) => infer FirstStep,
  (...args: infer AgainArgs) => infer AgainStep,
]
  ? [FirstArgs, PlaceOf<AgainStep>["carried"]] extends [
      AgainArgs,
      Untracked<PlaceOf<FirstStep>["carried"]>,
    ]
    ? true
    : false
  : false;
