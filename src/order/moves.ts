import type { CanSkipItem } from "./can-skip.js";
import type { Again, ReadCount } from "./count.js";
import type { CompoundText, Sequences, Wrapped } from "./read.js";

// The ways in which a text can begin. The run-time twin is `enter`, in after.ts.
//
// A move is the text rewritten so that its first item, the head, is a call. The head may also be a
// whole `[a & b]` group, so that its subsets are never listed. In these types `Later` is the items
// that follow, each with ", " before it.

/** The rules of an order, keyed as `<name>`, and those of them that can be passed with no call. */
export interface Rules<Bodies = unknown, Skippable = unknown> {
  bodies: Bodies;
  skippable: Skippable;
}

// Moves<"a*, b?", Rules> -> "a, a*, b?" | "b"
// A user may write `any` for a step's rest. That has no moves, and a walk of it would never end.
// biome-ignore format: one case a line
export type Moves<Texts, Known extends Rules> =
  string extends Texts ? never
  : unknown extends Known["bodies"] ? LocalMoves<Texts, Known["skippable"]>
  : EnterRules<LocalMoves<Texts, Known["skippable"]>, Known>;

// HeadOf<"a, b"> -> "a"
export type HeadOf<Move> = Move extends `${infer Head}, ${string}` ? Head : Move;

// FollowedBy<"a, b", ", c"> -> "a, b, c". A template around `Moves` itself would have the compiler
// explore that type, at some length, to see that it is a string.
export type FollowedBy<Found, Later extends string> = `${Found & string}${Later}`;

type EnterRules<Found, Known extends Rules> = [Found & `<${string}`] extends [never]
  ? Found
  : EnterRules<EnterRule<Found, Known>, Known>;

type EnterRule<Move, Known extends Rules> = Move extends `<${infer Name}>${infer Later}`
  ? FollowedBy<
      LocalMoves<Known["bodies"][`<${Name}>` & keyof Known["bodies"]], Known["skippable"]>,
      Later
    >
  : Move;

// The same as `Moves`, with a rule left as the head.
// biome-ignore format: one case a line
type LocalMoves<Text, Skippable> =
  Text extends CompoundText ? Walk<EnterSequence<Sequences<Text>, "", Skippable, never>, Skippable>
  : Text extends "" ? never
  : Text;

/** A pair of brackets that the next round of `Walk` enters. */
interface Brackets<out Inside, out Later> {
  inside: Inside;
  later: Later;
}

// `Found` is a union of moves and `Brackets`.
type Walk<Found, Skippable> = [Found] extends [string]
  ? Found
  : Walk<EnterBrackets<Found, Skippable>, Skippable>;

type EnterBrackets<Found, Skippable> =
  Found extends Brackets<infer Inside, infer Later extends string>
    ? EnterSequence<Sequences<Inside>, Later, Skippable, never>
    : Found;

// biome-ignore format: one case a line
type EnterSequence<Items, Later extends string, Skippable, Found> =
  Items extends `${infer First}, ${infer Others}`
    ? CanSkipItem<First, Skippable> extends true
      ? EnterSequence<Others, Later, Skippable, Found | EnterItem<First, `, ${Others}${Later}`>>
      : Found | EnterItem<First, `, ${Others}${Later}`>
  : Found | EnterItem<Items, Later>;

// EnterItem<"a+", ", b"> -> "a, a*, b"
// biome-ignore format: one case a line
type EnterItem<Item, Later extends string> =
  Item extends Wrapped
    ? Item extends `${infer Body}*` ? EnterItem<Body, `, ${Body}*${Later}`>
    : Item extends `${infer Body}+` ? EnterItem<Body, `, ${Body}*${Later}`>
    : Item extends `${infer Body}?` ? EnterItem<Body, Later>
    : Item extends `(${infer Inside})` ? Brackets<Inside, Later>
    : ReadCount<Item> extends ["repeat", infer Body extends string, infer Min, infer Max]
      ? Max extends "0" ? never : EnterItem<Body, `${Again<", ", Body, Min, Max>}${Later}`>
    : never
  : `${Item & string}${Later}`;
