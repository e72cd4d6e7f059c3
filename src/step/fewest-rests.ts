import type { Finish, HasClosingCall, WithAlways } from "../order/definition.js";
import type { Same } from "./overloads.js";
import type { Allows, IsWhole } from "./rest.js";

// Which rests a step must remember, of those that it may be at after `$if` or `$each`.

/** Whether the same calls may finish a chain after one branch, and not after another. */
// biome-ignore format: one case a line
export type EndsUnevenly<Definition> =
  Definition extends WithAlways ? false
  : [Finish<Definition>] extends [never] ? false
  : true extends HasClosingCall<Definition> ? false : true;

// Drops the rests that say nothing new, so that a row of `$if`s does not double them. The strictest
// decide what is offered. The widest decide whether a chain is surely finished: in an immutable
// `host? & port`, `port` gives the instance if a branch has called `host`, and a step if not.
// FewestRests<Definition, ["a?, b", "b"], false> -> "b"
// biome-ignore format: one case a line
export type FewestRests<
  Definition, Rests, KeepsWidest,
  Kept extends unknown[] = WithoutRedundant<Definition, Rests, "strictest">,
> =
  UnwrapSingle<KeepsWidest extends true ? AddMissing<Kept, WithoutRedundant<Definition, Rests, "widest">> : Kept>;

type UnwrapSingle<Rests> = Rests extends [infer Only] ? Only : Rests;

// biome-ignore format: one case a line
type AddMissing<Kept extends unknown[], More> =
  More extends [infer Rest, ...infer Others]
    ? AddMissing<true extends Includes<Kept, Rest> ? Kept : [...Kept, Rest], Others>
    : Kept;

type Includes<Rests extends unknown[], Rest> = {
  [Index in keyof Rests]: Same<Rests[Index], Rest>;
}[number];

// WithoutRedundant<Definition, ["a?, b", "b"], "strictest"> -> ["b"], and "widest" gives ["a?, b"]
// biome-ignore format: one case a line
export type WithoutRedundant<Definition, Rests, Keep, Kept extends unknown[] = []> =
  Rests extends [infer Rest, ...infer Others]
    ? true extends { [Index in keyof Kept]: MakesRedundant<Definition, Kept[Index], Rest, Keep> }[number]
      ? WithoutRedundant<Definition, Others, Keep, Kept>
      : WithoutRedundant<Definition, Others, Keep, [...StillNeeded<Definition, Kept, Rest, Keep>, Rest]>
    : Kept;

// Those of `Rests` that `By` does not make redundant.
// biome-ignore format: one case a line
type StillNeeded<Definition, Rests, By, Keep, Kept extends unknown[] = []> =
  Rests extends [infer Rest, ...infer Others]
    ? MakesRedundant<Definition, By, Rest, Keep> extends true ? StillNeeded<Definition, Others, By, Keep, Kept>
      : StillNeeded<Definition, Others, By, Keep, [...Kept, Rest]>
    : Kept;

type MakesRedundant<Definition, One, Other, Keep> = Keep extends "widest"
  ? Covers<Definition, One, Other>
  : Covers<Definition, Other, One>;

// Whether a rest allows all that another allows, to end there included.
// biome-ignore format: one case a line
type Covers<Definition, Wide, Narrow> =
  Allows<Definition, Wide> extends Allows<Definition, Narrow>
    ? [IsWhole<Definition, Narrow>, IsWhole<Definition, Wide>] extends [true, false] ? false : true
    : false;
