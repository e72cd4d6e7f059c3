import type { CanSkip } from "./can-skip.js";
import type { Again } from "./count.js";
import type { CompoundText, Read, Then } from "./read.js";

// The ways in which a text can begin. The run-time twin is `enter`, in after.ts.

/** The rules of an order, keyed as `<name>`, and those of them that can be passed with no call. */
export interface Rules<Bodies = unknown, Skippable = unknown> {
  bodies: Bodies;
  skippable: Skippable;
}

/** `Head` is a method, or a whole `[a & b]` group so that its subsets are never listed. */
export interface Move<Head, Rest> {
  head: Head;
  rest: Rest;
}

// Moves<"a+, b?", Rules> -> Move<"a", "a*, b?">
export type Moves<Texts, Known extends Rules> = unknown extends Known["bodies"]
  ? LocalMoves<Texts, Known["skippable"]>
  : EnterRules<LocalMoves<Texts, Known["skippable"]>, Known>;

export type HeadOf<Found> = Found extends AnyMove ? Found["head"] : never;

export type AnyMove = Move<string, string>;

// FollowedBy<Move<"a", "b">, "c"> -> Move<"a", "b, c">
export type FollowedBy<Found, Later> = Found extends AnyMove
  ? Move<Found["head"], Then<Found["rest"], Later>>
  : never;

// biome-ignore format: one case a line
type EnterRules<Found, Known extends Rules> =
  [HeadOf<Found> & keyof Known["bodies"]] extends [never] ? Found
  : EnterRules<EnterRule<Found, Known>, Known>;

type EnterRule<Found, Known extends Rules> =
  Found extends Move<infer Rule extends keyof Known["bodies"], infer Rest>
    ? FollowedBy<LocalMoves<Known["bodies"][Rule], Known["skippable"]>, Rest>
    : Found;

// The same, with a rule left as the head. Each item's own moves are worked out only once.
// biome-ignore format: one case a line
type LocalMoves<Text, Skippable, Found = never> =
  Text extends `${infer First}, ${infer Others}`
    ? CanSkip<First, Skippable> extends true
      ? LocalMoves<Others, Skippable, Found | FollowedBy<ItemMoves<First, Skippable>, Others>>
      : Found | FollowedBy<ItemMoves<First, Skippable>, Others>
  : Text extends "" ? Found
  : Found | ItemMoves<Text, Skippable>;

// biome-ignore format: one case a line
type ItemMoves<Item, Skippable> =
  Item extends `[${string}` ? Move<Item, "">
  : Item extends CompoundText ? Walk<EnterNode<Read<Item>, "">, Skippable>
  : Move<Item, "">;

// Each round gives [the moves found, the tasks still open].
type Walk<Round extends [unknown, unknown], Skippable> = [Round[1]] extends [never]
  ? Round[0]
  : Walk<[Round[0], never] | Enter<Round[1], Skippable>, Skippable>;

type Enter<Task, Skippable> = Task extends AnyMove
  ? Task["head"] extends `${infer First}, ${infer Others}`
    ? [
        never,
        (
          | Move<First, Then<Others, Task["rest"]>>
          | (CanSkip<First, Skippable> extends true ? Move<Others, Task["rest"]> : never)
        ),
      ]
    : EnterNode<Read<Task["head"]>, Task["rest"]>
  : never;

// biome-ignore format: one case a line
type EnterNode<Node, Later> =
  Node extends ["named", infer Name] ? [Move<Name, Later>, never]
  : Node extends ["repeat", infer Body extends string, infer Min, infer Max]
    ? [never, Max extends "0" ? never : Move<Body, Then<Again<Body, Min, Max>, Later>>]
  : Node extends ["choice" | "sequence", infer Parts] ? [never, Parts extends unknown ? Move<Parts, Later> : never]
  : Node extends ["anyOrder", infer Group extends string] ? [Move<`[${Group}]`, Later>, never]
  : never;
