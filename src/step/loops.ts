import type { Advance } from "./advance.js";
import type { MergedStep, ReturnProblem } from "./branches.js";
import type { Changed, EitherCarried, RecordFirstCall, WithoutFirstCalls } from "./carried.js";
import type { AnyStep, PartsOf, StepParts } from "./parts.js";
import type { Allows } from "./rest.js";

// `$each`. The compiler checks the body once, from `Entry`: the step that it was given, or the one
// that its parameter declares. These types decide whether that holds for every later round too.

export type BodyStep<Here> = MergedStep<
  ReplaceCarried<PartsOf<Here>, Changed<EitherCarried<PartsOf<Here>["carried"]>, { $each: "" }>>
>;

// biome-ignore format: one case a line
export type AfterEach<Here, Entry, Reached, Items> =
  [ReturnProblem<Here, Reached>] extends [never]
    ? false extends StandsIn<Here, Entry> ? "The body of $each is declared to take another step"
    : [Reached] extends [never] ? Here
    : false extends CanRepeat<Entry, Reached> ? "The body of $each must be able to run again from where it ends"
    : MergedStep<AfterBody<PartsOf<Reached>, PartsOf<Here>["carried"]> | AfterNoRounds<Here, Items>>
  : ReturnProblem<Here, Reached>;

// biome-ignore format: one case a line
export type ItemOf<Items> =
  Items extends readonly unknown[] ? Items[number] : Items extends Iterable<infer Item> ? Item : never;

type AfterNoRounds<Here, Items> = Items extends NonEmpty ? never : PartsOf<Here>;

type NonEmpty = readonly [unknown, ...unknown[]] | readonly [...unknown[], unknown];

// Hands what an inner body began with on to the `$each` around it, if there is one.
type AfterBody<Reached extends StepParts, Outer> = ReplaceCarried<
  Reached,
  [Reached["carried"], Outer] extends [{ $each: infer Inner }, { $each: infer Before }]
    ? RecordFirstCall<Changed<EitherCarried<Reached["carried"]>, { $each: Before }>, Inner>
    : WithoutFirstCalls<EitherCarried<Reached["carried"]>>
>;

type ReplaceCarried<Steps extends StepParts, Types> = Steps extends unknown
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

// Being conditional keeps the compiler from comparing these while they are still placeholders.
type TypesOf<Steps> = [Steps] extends [unknown]
  ? [PartsOf<Steps>["class"], WithoutFirstCalls<EitherCarried<PartsOf<Steps>["carried"]>>]
  : never;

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
      ? SameTypes<Reached, Entry> extends true ? true : IgnoresCarried<Entry[Name], Reached[Name]>
      : false
    : false;

// The body changed a carried type. That is harmless if its first call neither reads the type nor
// hands it on, as `updateTable` does with the table.
// biome-ignore format: one case a line
type IgnoresCarried<First, Again, FirstCall = ArgsAndResult<First>, AgainCall = ArgsAndResult<Again>> =
  [FirstCall, AgainCall] extends [[infer FirstArgs, infer FirstStep], [infer AgainArgs, infer AgainStep]]
    ? [FirstArgs] extends [AgainArgs] ? SameTypes<FirstStep, AgainStep> : false
  : false;

type ArgsAndResult<Call> = Call extends (...args: infer Args) => infer Result
  ? [Args, Result]
  : undefined;
