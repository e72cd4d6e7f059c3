import type { IntClosedRange } from "type-fest";
import type { ToNumber } from "./count.js";
import type { Move, Moves, Rules } from "./moves.js";
import type { Read, Then } from "./read.js";

// What is left of an order, restated so that the compiler's own assignability compares two of
// them: if one outlook is assignable to another, every chain that the first allows, the second
// allows too. It may miss such a pair, but never claims a false one.

// Outlook<"a+ b", Rules, never> -> [Room<"a">, Room<"a*">, Room<"b">]
// An item that matches `Verbatim` is compared as plain text.
export type Outlook<Texts, Known extends Rules, Verbatim> = RoomsOfMove<
  Moves<Texts, Known>,
  Verbatim
>;

type RoomsOfMove<Found, Verbatim> =
  Found extends Move<infer Head, infer Rest>
    ? Rooms<`${Then<Head, Rest> & string}, `, Verbatim>
    : never;

// The far end of a deep nesting is compared as plain text too.
type Rooms<Rest, Verbatim, Done extends unknown[] = []> = Done["length"] extends 30
  ? [...Done, Rest]
  : Rest extends `${infer First}, ${infer Others}`
    ? Rooms<Others, Verbatim, [...Done, First extends Verbatim ? First : Room<First>]>
    : Done;

/** The rounds that must be made, and those that may be. Fewer of `Must` or more of `May` is wider. */
export interface Rounds<in Must, out May> {
  must: (round: Must) => void;
  may: May;
}

// Room<"[a & b{0,2}]"> -> Rounds<"a#1", "a#1" | "b#1" | "b#2">
type Room<Item> = Tally<
  `${Item extends `[${infer Operands}]` ? Operands : Item & string} & `,
  Item
>;

// Two operands with one body would be tallied as one, so such a group is compared as plain text.
type Tally<
  Unread,
  Item,
  Bodies = never,
  Must = never,
  May = never,
> = Unread extends `${infer Operand} & ${infer Others}`
  ? Counted<Operand> extends [infer Body, infer OwnMust, infer OwnMay]
    ? Body extends Bodies
      ? Item
      : Tally<Others, Item, Bodies | Body, Must | OwnMust, May | OwnMay>
    : never
  : Rounds<Must, May>;

type Counted<Operand extends string> =
  Read<Operand> extends ["repeat", infer Body extends string, infer Min, infer Max]
    ? [Body, `${Body}#${UpTo<Min>}`, `${Body}#${UpTo<Max>}`]
    : [Operand, `${Operand}#1`, `${Operand}#1`];

// biome-ignore format: one case a line
type UpTo<Bound> =
  Bound extends "0" ? never
  : Bound extends "1" ? 1
  : Bound extends "" ? number
  : IntClosedRange<1, ToNumber<Bound>> & number;
