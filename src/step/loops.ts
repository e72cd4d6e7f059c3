import type { AnyOf, ReturnProblem } from "./branches.js";
import type { Begun, Changed, EitherCarried, Untracked } from "./carried.js";
import type { Advance, Allows } from "./rest.js";
import type { AnyStep, PartsOf, StepParts } from "./step.js";

// `$each`. The compiler checks the body once, from `Entry`: the step that it was given, or the one
// that its parameter declares. These types decide whether that holds for every later round too.

export type BodyStep<Here> = AnyOf<
  WithCarried<PartsOf<Here>, Changed<EitherCarried<PartsOf<Here>["carried"]>, { $each: "" }>>
>;

// biome-ignore format: one case a line
export type AfterEach<Here, Entry, Reached, Items> =
  [ReturnProblem<Here, Reached>] extends [never]
    ? false extends StandsIn<Here, Entry> ? "The body of $each is declared to take another step"
    : [Reached] extends [never] ? Here
    : false extends CanRepeat<Entry, Reached> ? "The body of $each must be able to run again from where it ends"
    : AnyOf<LeftBody<PartsOf<Reached>, PartsOf<Here>["carried"]> | (Items extends NonEmpty ? never : PartsOf<Here>)>
  : ReturnProblem<Here, Reached>;

// biome-ignore format: one case a line
export type ItemOf<Items> =
  Items extends readonly unknown[] ? Items[number] : Items extends Iterable<infer Item> ? Item : never;

type NonEmpty = readonly [unknown, ...unknown[]] | readonly [...unknown[], unknown];

// Hands what an inner body began with on to the `$each` around it, if there is one.
type LeftBody<Reached extends StepParts, Outer> = WithCarried<
  Reached,
  [Reached["carried"], Outer] extends [{ $each: infer Inner }, { $each: infer Before }]
    ? Begun<Changed<EitherCarried<Reached["carried"]>, { $each: Before }>, Inner>
    : Untracked<EitherCarried<Reached["carried"]>>
>;

type WithCarried<Steps extends StepParts, Types> = Steps extends unknown
  ? StepParts<Steps["class"], Steps["rest"], Steps["definition"], Types>
  : never;

// The body can run from `Reached` if that stands in for `Entry`, or if it does so after the body's
// first call: in `distinct? where*`, a round of `where` rules out `distinct`, and yet repeats.
// biome-ignore format: one case a line
type CanRepeat<Entry, Reached> =
  Reached extends AnyStep
    ? unknown extends PartsOf<Reached>["rest"] ? true
    : StandsIn<Reached, Entry> extends true ? true
    : PartsOf<Reached>["carried"] extends { $each: infer First } ? CanBeginAgain<Entry, Reached, Exclude<First, "">>
    : false
  : false;

// Assignability, which has to compare the methods only when the class or the carried types differ.
// biome-ignore format: one case a line
type StandsIn<Given, Wanted> =
  AllowedFrom<PartsOf<Given>> extends AllowedFrom<PartsOf<Wanted>>
    ? SameTypes<Given, Wanted> extends true ? true : Given extends Wanted ? true : false
  : false;

// biome-ignore format: one case a line
type SameTypes<One, Other> =
  [TypesOf<One>, TypesOf<Other>] extends [TypesOf<Other>, TypesOf<One>] ? true : false;

type TypesOf<Steps> = [
  PartsOf<Steps>["class"],
  Untracked<EitherCarried<PartsOf<Steps>["carried"]>>,
];

type AllowedFrom<Steps extends StepParts, Name = never> = Steps extends unknown
  ? Allows<
      Steps["definition"],
      [Name] extends [never] ? Steps["rest"] : Advance<Steps["definition"], Steps["rest"], Name>
    >
  : never;

// biome-ignore format: one case a line
type CanBeginAgain<Entry, Reached, Name> =
  Name extends keyof Entry & keyof Reached
    ? AllowedFrom<PartsOf<Reached>, Name> extends AllowedFrom<PartsOf<Entry>, Name>
      ? SameTypes<Reached, Entry> extends true ? true : Resets<Entry[Name], Reached[Name]>
      : false
    : false;

// The body changed a carried type. That is harmless if its first call neither reads the type nor
// hands it on, as `updateTable` does with the table.
// biome-ignore format: one case a line
type Resets<First, Again, FirstCall = ArgsAndResult<First>, AgainCall = ArgsAndResult<Again>> =
  [FirstCall, AgainCall] extends [[infer FirstArgs, infer FirstStep], [infer AgainArgs, infer AgainStep]]
    ? [FirstArgs] extends [AgainArgs] ? SameTypes<FirstStep, AgainStep> : false
  : false;

type ArgsAndResult<Call> = Call extends (...args: infer Args) => infer Result
  ? [Args, Result]
  : undefined;
