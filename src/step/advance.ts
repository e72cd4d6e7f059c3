import type { RestAfter } from "../order/definition.js";
import type { EndsUnevenly, FewestRests } from "./fewest-rests.js";
import type { IsAlways } from "./rest.js";

/** What is left after a call: Advance<"a b+", "a, b+", "a"> -> "b+" */
// biome-ignore format: one case a line
export type Advance<Definition, Rest, Name> =
  IsAlways<Definition, Name> extends true ? Rest
  : [Rest] extends [string] ? RestAfter<Definition, Rest, Name>
  : Rest extends unknown[] ? FewestRests<Definition, EachAfter<Definition, Rest, Name>, EndsUnevenly<Definition>>
  : unknown;

type EachAfter<Definition, Rests, Name> = {
  [Index in keyof Rests]: RestAfter<Definition, Rests[Index], Name>;
};
