import type { AnyOf, ReturnProblem } from "./branches.js";
import type { Begun, Changed, EitherCarried, Untracked } from "./carried.js";
import type { Advance, Allows } from "./cases.js";
import type { Place, PlaceOf } from "./step.js";

// `$each`. The compiler checks the body once, from `Entry`: the step that it was given, or the one
// that its parameter declares. These types decide whether that holds for every later round too.

export type BodyStep<Here> = AnyOf<
  WithCarried<PlaceOf<Here>, Changed<EitherCarried<PlaceOf<Here>["carried"]>, { $each: "" }>>
>;

// biome-ignore format: one case a line
export type AfterEach<Here, Entry, Reached, Items> =
  [ReturnProblem<Here, Reached>] extends [never]
    ? false extends StandsIn<Here, Entry> ? "The body of $each is declared to take another step"
    : [Reached] extends [never] ? Here
    : false extends CanRepeat<Entry, Reached> ? "The body of $each must be able to run again from where it ends"
    : AnyOf<LeftBody<PlaceOf<Reached>, PlaceOf<Here>["carried"]> | (Items extends NonEmpty ? never : PlaceOf<Here>)>
  : ReturnProblem<Here, Reached>;

// biome-ignore format: one case a line
export type ItemOf<Items> =
  Items extends readonly unknown[] ? Items[number] : Items extends Iterable<infer Item> ? Item : never;

type NonEmpty = readonly [unknown, ...unknown[]] | readonly [...unknown[], unknown];

// Hands what an inner body began with on to the `$each` around it, if there is one.
type LeftBody<Reached extends Place, Outer> = WithCarried<
  Reached,
  [Reached["carried"], Outer] extends [{ $each: infer Inner }, { $each: infer Before }]
    ? Begun<Changed<EitherCarried<Reached["carried"]>, { $each: Before }>, Inner>
    : Untracked<EitherCarried<Reached["carried"]>>
>;

type WithCarried<Places extends Place, Types> = Places extends unknown
  ? Place<Places["class"], Places["rest"], Places["definition"], Types>
  : never;

// The body can run from `Reached` if that stands in for `Entry`, or if it does so after the body's
// first call: in `distinct? where*`, a round of `where` rules out `distinct`, and yet repeats.
// biome-ignore format: one case a line
type CanRepeat<Entry, Reached> =
  Reached extends unknown
    ? unknown extends PlaceOf<Reached>["rest"] ? true
    : StandsIn<Reached, Entry> extends true ? true
    : PlaceOf<Reached>["carried"] extends { $each: infer First } ? CanBeginAgain<Entry, Reached, Exclude<First, "">>
    : false
  : never;

// Assignability, which has to compare the methods only when the carried types differ.
// biome-ignore format: one case a line
type StandsIn<Given, Wanted> =
  AllowedFrom<PlaceOf<Given>> extends AllowedFrom<PlaceOf<Wanted>>
    ? CarriesTheSame<Given, Wanted> extends true ? true : Given extends Wanted ? true : false
  : false;

type CarriesTheSame<One, Other> = [CarriedBy<One>, CarriedBy<Other>] extends [
  CarriedBy<Other>,
  CarriedBy<One>,
]
  ? true
  : false;

type CarriedBy<Steps> = Untracked<EitherCarried<PlaceOf<Steps>["carried"]>>;

type AllowedFrom<Places extends Place, Name = never> = Places extends unknown
  ? Allows<
      Places["definition"],
      [Name] extends [never] ? Places["rest"] : Advance<Places["definition"], Places["rest"], Name>
    >
  : never;

// biome-ignore format: one case a line
type CanBeginAgain<Entry, Reached, Name> =
  Name extends keyof Entry & keyof Reached
    ? AllowedFrom<PlaceOf<Reached>, Name> extends AllowedFrom<PlaceOf<Entry>, Name>
      ? CarriesTheSame<Reached, Entry> extends true ? true : Resets<Entry[Name], Reached[Name]>
      : false
    : false;

// The body changed a carried type. That is harmless if its first call neither reads the type nor
// hands it on, as `updateTable` does with the table.
// biome-ignore format: one case a line
type Resets<First, Again, FirstCall = Erased<First>, AgainCall = Erased<Again>> =
  [FirstCall, AgainCall] extends [[infer FirstArgs, infer FirstStep], [infer AgainArgs, infer AgainStep]]
    ? [FirstArgs] extends [AgainArgs] ? CarriesTheSame<FirstStep, AgainStep> : false
  : false;

type Erased<Call> = Call extends (...args: infer Args) => infer Result ? [Args, Result] : undefined;
