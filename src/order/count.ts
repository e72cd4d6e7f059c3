import type { GreaterThan } from "type-fest";
import { badCount, refuse, type Worded } from "./problems.js";
import type { RepeatNode } from "./tree.js";

// How often something may repeat. In types a bound is a decimal string, and "" is no upper bound.

type Digit = "0" | Leading;
type Leading = "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
type Bound = Digit | `${Leading}${Digit}` | `${1 | 2 | 3 | 4}${Digit}${Digit}` | "500";

export type ToNumber<Text> = Text extends `${infer Value extends number}` ? Value : never;

// The tokens between braces -> the suffix: "1 , 4" -> ["{1,4}"]. A problem is a bare string.
export type ParseCount<Spaced extends string> =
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
  Count extends Bound | `${Bound},` ? true
  : Count extends `${infer Min},${infer Max}`
    ? Min | Max extends Bound ? (GreaterThan<ToNumber<Min>, ToNumber<Max>> extends true ? false : true) : false
  : false;

export function parseCount(spaced: string): [min: number, max: number] {
  const count = spaced.replace(/ ?, ?/, ",");
  const [, min, open, max] = /^(0|[1-9]\d*)(,(0|[1-9]\d*)?)?$/.exec(count) ?? [];
  const [least, most] = [Number(min), Number(max ?? min)];
  if (!(least <= most && most <= 500)) refuse(badCount, count);
  return [least, open && !max ? Infinity : most];
}

// What is left of a repeat after one round: Again<"a", "1", "4"> -> "a{0,3}". "" is nothing.
export type Again<Body extends string, Min, Max> = Max extends "1"
  ? ""
  : `${Body}${Suffix<Min extends "0" ? "0" : OneLess<Min>, Max extends "" ? "" : OneLess<Max>>}`;

export function again({ body, min, max }: RepeatNode): RepeatNode[] {
  return max > 1 ? [{ kind: "repeat", body, min: min && min - 1, max: max - 1 }] : [];
}

type Suffix<Min extends string, Max extends string> = `${Min},${Max}` extends keyof Shorthand
  ? Shorthand[`${Min},${Max}`]
  : Min extends Max
    ? `{${Min}}`
    : `{${Min},${Max}}`;

interface Shorthand {
  "0,1": "?";
  "0,": "*";
  "1,": "+";
}

// "120" -> "119". type-fest's Subtract builds a tuple of that length for every call.
type OneLess<Value> = Value extends "10"
  ? "9"
  : Value extends `${infer Tens}0`
    ? `${OneLess<Tens>}9`
    : OnesLess<Value, Leading>;

type OnesLess<Value, Ones extends Leading> = Ones extends unknown
  ? Value extends `${infer Tens}${Ones}`
    ? `${Tens}${[never, 0, 1, 2, 3, 4, 5, 6, 7, 8][Ones]}`
    : never
  : never;
