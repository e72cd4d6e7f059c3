import { maxCount } from "./limits.js";
import { badCount, refuse, type Worded } from "./problems.js";
import type { RepeatNode } from "./tree.js";

// How often something may repeat. In types a bound is a decimal string, and "" is no upper bound.

type Digit = "0" | Leading;
type Leading = "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

// The tokens between braces -> the suffix: "1 , 4" -> ["{1,4}"]. A problem is a bare string.
export type ParseCount<Spaced> =
  Tight<Spaced> extends infer Count extends string
    ? IsCount<Count> extends true
      ? [`{${Count}}`]
      : Worded<typeof badCount, Count>
    : never;

type Tight<Spaced> = Spaced extends `${infer Min},${infer Max}`
  ? `${Min extends `${infer Bare} ` ? Bare : Min},${Max extends ` ${infer Bare}` ? Bare : Max}`
  : Spaced;

// biome-ignore format: one case a line
type IsCount<Count> =
  Count extends `${infer Min},${infer Max}`
    ? Max extends "" ? IsBound<Min>
    : IsBound<Max> extends true ? (Min extends "0" | UpTo<Max> ? true : false)
    : false
  : IsBound<Count>;

// A number from 0 to `maxCount`, with no leading zero. A union of all of them is slow to build.
// biome-ignore format: one case a line
type IsBound<Text> =
  Text extends Digit | `${typeof maxCount}` ? true
  : Text extends `${infer First}${infer Second}${infer Third}`
    ? [First, Second, Third] extends [Leading, Digit, ""] | ["1" | "2" | "3" | "4", Digit, Digit] ? true : false
  : false;

export function parseCount(spaced: string): [min: number, max: number] {
  const count = spaced.replace(/ ?, ?/, ",");
  const [, first, comma, second] = /^(0|[1-9]\d*)(,(0|[1-9]\d*)?)?$/.exec(count) ?? [];
  const min = Number(first);
  const largest = Number(second ?? first);
  // A count that did not match gives NaN, which fails this too.
  const isValid = min <= largest && largest <= maxCount;
  if (!isValid) refuse(badCount, count);
  return [min, comma && !second ? Infinity : largest];
}

// The count starts at the last brace: "(a{2} b){1,4}" -> ["repeat", "(a{2} b)", "1", "4"]
// biome-ignore format: one case a line
export type ReadCount<Item, Before extends string = ""> =
  Item extends `${infer Body}{${infer Count}}`
    ? Count extends `${string}{${string}` ? ReadCount<`${Count}}`, `${Before}${Body}{`>
    : Count extends `${infer Min},${infer Max}` ? ["repeat", `${Before}${Body}`, Min, Max]
    : ["repeat", `${Before}${Body}`, Count, Count]
  : undefined;

// What is left of a repeat after one round, behind a separator, or "" if nothing is:
// Again<", ", "a", "1", "4"> -> ", a{0,3}"
export type Again<Separator extends string, Body extends string, Min, Max> = Max extends "1"
  ? ""
  : `${Separator}${Body}${Suffix<OneLess<Min>, OneLess<Max>>}`;

export function again({ body, min, max }: RepeatNode): RepeatNode[] {
  return max > 1 ? [{ kind: "repeat", body, min: Math.max(min - 1, 0), max: max - 1 }] : [];
}

// biome-ignore format: one case a line
type Suffix<Min extends string, Max extends string> =
  `${Min},${Max}` extends keyof Shorthand ? Shorthand[`${Min},${Max}`]
  : Min extends Max ? `{${Min}}`
  : `{${Min},${Max}}`;

interface Shorthand {
  "0,1": "?";
  "0,": "*";
  "1,": "+";
}

// "120" -> "119". type-fest's Subtract builds a tuple of that length for every call.
// biome-ignore format: one case a line
type OneLess<Bound> =
  Bound extends keyof Previous ? Previous[Bound]
  : Bound extends `${infer Tens}0` ? `${OneLess<Tens>}9`
  : Bound extends `${infer First}${infer Others}` ? `${First}${OneLess<Others>}`
  : never;

// Zero, and the "" that is no bound, stay as they are.
// biome-ignore format: a table
interface Previous {
  "": ""; "0": "0"; "1": "0"; "2": "1"; "3": "2"; "4": "3"; "5": "4"; "6": "5"; "7": "6"; "8": "7";
  "9": "8"; "10": "9";
}

// UpTo<"3"> -> "1" | "2" | "3". It counts down to a 9, and then takes the tens at once.
// biome-ignore format: one case a line
export type UpTo<Bound, Found = never> =
  Bound extends "0" | "" ? Found
  : Bound extends `${infer Tens}9` ? Found | Leading | `${string & UpTo<Tens>}${Digit}`
  : UpTo<OneLess<Bound>, Found | Bound>;
