import type { CanSkip } from "./can-skip.js";
import type { Again } from "./count.js";
import type { Read, Then } from "./read.js";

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

// Moves<"a+ b?", Rules> -> Move<"a", "a*, b?">
export type Moves<Text, Known extends Rules> = EnterRules<
  LocalMoves<Text, Known["skippable"]>,
  Known
>;

export type HeadOf<Found> = [Found] extends [AnyMove] ? Found["head"] : never;

// FollowedBy<Move<"a", "b">, "c"> -> Move<"a", "b, c">
export type FollowedBy<Found, Later> = Later extends ""
  ? Found
  : Found extends Move<infer Head, infer Rest>
    ? Move<Head, Then<Rest, Later>>
    : never;

type EnterRules<Found, Known extends Rules> = [HeadOf<Found> & keyof Known["bodies"]] extends [
  never,
]
  ? Found
  : EnterRules<EnterRule<Found, Known>, Known>;

type EnterRule<Found, Known extends Rules> =
  Found extends Move<infer Rule extends keyof Known["bodies"], infer Rest>
    ? FollowedBy<LocalMoves<Known["bodies"][Rule], Known["skippable"]>, Rest>
    : Found;

type AnyMove = Move<unknown, unknown>;

// The same, with a rule left as the head.
type LocalMoves<Text, Skippable> = Text extends "" ? never : Walk<Move<Text, "">, Skippable, never>;

// Each round opens every task, giving [the moves found, the tasks still open].
type Walk<Tasks, Skippable, Found> = [Tasks] extends [never]
  ? Found
  : Enter<Tasks, Skippable> extends infer Round extends [unknown, unknown]
    ? Walk<Round[1], Skippable, Found | Round[0]>
    : never;

type Enter<Task, Skippable> = Task extends AnyMove
  ? EnterNode<Read<Task["head"]>, Task["rest"], Skippable>
  : never;

// biome-ignore format: one case a line
type EnterNode<Node, Later, Skippable> =
  Node extends { name: infer Name } ? [Move<Name, Later>, never]
  : Node extends { body: infer Body extends string; min: infer Min; max: infer Max }
    ? [never, Max extends "0" ? never : Move<Body, Then<Again<Body, Min, Max>, Later>>]
  : Node extends { parts: infer Parts } ? [never, Parts extends unknown ? Move<Parts, Later> : never]
  : Node extends { first: infer First; others: infer Others }
    ? [never, Move<First, Then<Others, Later>> | (CanSkip<First, Skippable> extends true ? Move<Others, Later> : never)]
  : Node extends { operands: infer Operands extends string } ? [Move<`[${Operands}]`, Later>, never]
  : never;
