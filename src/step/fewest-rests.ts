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
// decide what is offered. The widest decide whether a chain is surely finished, where that matters.
// Fewest<Definition, ["a?, b", "b"], false> -> "b"
// biome-ignore format: one case a line
export type Fewest<Definition, Rests, KeepsWidest, Kept extends unknown[] = Outermost<Definition, Rests, "strictest">> =
  Alone<KeepsWidest extends true ? Merged<Kept, Outermost<Definition, Rests, "widest">> : Kept>;

type Alone<Rests> = Rests extends [infer Only] ? Only : Rests;

// biome-ignore format: one case a line
type Merged<Kept extends unknown[], More> =
  More extends [infer Rest, ...infer Others]
    ? Merged<true extends Among<Kept, Rest> ? Kept : [...Kept, Rest], Others>
    : Kept;

type Among<Rests extends unknown[], Rest> = {
  [Index in keyof Rests]: Same<Rests[Index], Rest>;
}[number];

// biome-ignore format: one case a line
export type Outermost<Definition, Rests, Side, Kept extends unknown[] = []> =
  Rests extends [infer Rest, ...infer Others]
    ? true extends { [Index in keyof Kept]: Outdoes<Definition, Kept[Index], Rest, Side> }[number] ? Outermost<Definition, Others, Side, Kept>
      : Outermost<Definition, Others, Side, [...NotOutdone<Definition, Kept, Rest, Side>, Rest]>
    : Kept;

// biome-ignore format: one case a line
type NotOutdone<Definition, Rests, By, Side, Kept extends unknown[] = []> =
  Rests extends [infer Rest, ...infer Others]
    ? NotOutdone<Definition, Others, By, Side, Outdoes<Definition, By, Rest, Side> extends true ? Kept : [...Kept, Rest]>
    : Kept;

type Outdoes<Definition, One, Other, Side> = Side extends "widest"
  ? Covers<Definition, One, Other>
  : Covers<Definition, Other, One>;

// Whether a rest allows all that another allows, to end there included.
// biome-ignore format: one case a line
type Covers<Definition, Wide, Narrow> =
  Allows<Definition, Wide> extends Allows<Definition, Narrow>
    ? [IsWhole<Definition, Narrow>, IsWhole<Definition, Wide>] extends [true, false] ? false : true
    : false;
