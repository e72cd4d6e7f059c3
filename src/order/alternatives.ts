import type { AsSequence } from "./read.js";

// The alternatives of a choice, with those that begin alike merged into one:
//   Alternatives<"<term> plus <sum> | <term> | b"> -> "<term> (plus <sum>)?" | "b"
// Left apart, they would double what is left at each level of nesting. The run time needs no twin,
// because its stacks are shared.

export type Alternatives<Text extends string> = Merge<`${Text} | `, never>;

// biome-ignore format: one case a line
type Merge<Unread, Found> =
  Unread extends `${infer One} | ${infer Others}`
    ? ` | ${Others}` extends `${string} | ${FirstItem<One>} ${string}`
      ? Gather<Unread, FirstItem<One>> extends [infer Merged, infer Unlike] ? Merge<Unlike, Found | Merged> : never
      : Merge<Others, Found | One>
  : Found;

// FirstItem<"(a b)+ c"> -> "(a b)+". Anything but a bare sequence is one item.
type FirstItem<Text extends string> =
  AsSequence<Text> extends `${infer First}, ${string}` ? First : Text;

// Gather<"a b | c | a | ", "a"> -> ["a (b)?", "c | "]
// biome-ignore format: one case a line
type Gather<
  Unread, First extends string,
  Tails extends string = "", Suffix extends string = "", Unlike extends string = "",
> =
  Unread extends `${infer One} | ${infer Others}`
    ? FirstItem<One> extends First
      ? One extends `${First} ${infer Tail}` ? Gather<Others, First, `${Tails}|${Tail}`, Suffix, Unlike>
        : Gather<Others, First, Tails, "?", Unlike>
      : Gather<Others, First, Tails, Suffix, `${Unlike}${One} | `>
  : [Tails extends `|${infer Choice}` ? `${First} (${Choice})${Suffix}` : First, Unlike];
