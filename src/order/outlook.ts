import type { UpTo } from "./count.js";
import type { FollowedBy, Moves, Rules } from "./moves.js";
import type { Read } from "./read.js";

// What is left of an order, restated so that the compiler's own assignability compares two of
// them: if one outlook is assignable to another, every chain that the first allows, the second
// allows too. It may miss such a pair, but never claims a false one.

// Outlook<"a+ b", Rules, never> -> [RoundsOf<"a">, RoundsOf<"a*">, RoundsOf<"b">]
// An item that matches `Verbatim` is compared as plain text.
export type Outlook<Texts, Known extends Rules, Verbatim> = RoundsOfEach<
  FollowedBy<Moves<Texts, Known>, ", ">,
  Verbatim
>;

/** Past this many items, the far end of a rest is compared as plain text too. */
type MaxItemsCompared = 30;

// biome-ignore format: one case a line
type RoundsOfEach<Items, Verbatim, Done extends unknown[] = []> =
  Items extends `${infer First}, ${infer Others}`
    ? Done["length"] extends MaxItemsCompared ? [...Done, Items]
    : RoundsOfEach<Others, Verbatim, [...Done, First extends Verbatim ? First : RoundsOf<First>]>
  : Done;

/** The rounds that must be made, and those that may be. Fewer of `Must` or more of `May` is wider. */
export interface Rounds<in Must, out May> {
  must: (round: Must) => void;
  may: May;
}

// RoundsOf<"[a & b{0,2}]"> -> Rounds<"a#1", "a#1" | "b#1" | "b#2">
type RoundsOf<Item> = Tally<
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

// biome-ignore format: one case a line
type Counted<Operand extends string> =
  Read<Operand> extends ["repeat", infer Body extends string, infer Min, infer Max]
    ? [Body, Numbered<Body, UpTo<Min>>, Max extends "" ? `${Body}#${number}` : Numbered<Body, UpTo<Max>>]
    : [Operand, `${Operand}#1`, `${Operand}#1`];

type Numbered<Body extends string, Round> = `${Body}#${Round & string}`;
