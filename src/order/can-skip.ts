import type { CompoundText, Operands, Read, Then } from "./read.js";
import type { OrderNode } from "./tree.js";

// Can this be passed with no call? `skippable` holds the rules that can, as `<name>`.

// CanSkip<"a? (b|c*)", never> -> true. A union of texts can be skipped if one of them can.
// This and the other walks are loops over a union of open tasks, because a type that recursed
// into brackets would reach the compiler's depth limit within a few levels.
export type CanSkip<Texts, Skippable> = "" extends Texts
  ? true
  : [Texts] extends [never]
    ? false
    : CanSkip<SkipFirst<Texts, Skippable>, Skippable>;

// What is left to skip once the top node is opened: "(a|b), c" -> "a, c" | "b, c"
type SkipFirst<Text, Skippable> = Text extends `${infer First}, ${infer Others}`
  ? Then<SkipNode<Read<First>, Skippable>, Others>
  : SkipNode<Read<Text>, Skippable>;

// biome-ignore format: one case a line
type SkipNode<Node, Skippable> =
  Node extends ["anyOrder", infer Group] ? SkipGroup<Group, Operands<Group>>
  : Node extends ["named", infer Name] ? (Name extends Skippable ? "" : never)
  : Node extends ["repeat", infer Body, infer Min, unknown] ? (Min extends "0" ? "" : Body)
  : Node extends ["choice" | "sequence", infer Parts] ? Parts
  : never;

// Most groups are settled at a glance: one operand is a bare call, or all are optional calls.
// biome-ignore format: one case a line
type SkipGroup<Group, Operand> =
  [Operand] extends [CompoundText]
    ? [Operand, Operand & `${string} ${string}`] extends [`${string}${"?" | "*"}`, never] ? "" : InSequence<Group>
    : never;

type InSequence<Group> = Group extends `${infer First} & ${infer Others}`
  ? InSequence<`${First}, ${Others}`>
  : Group;

export function canSkip(node: OrderNode, skippable: ReadonlySet<string>): boolean {
  const skips = (part: OrderNode): boolean => canSkip(part, skippable);
  if ("name" in node) return node.kind === "rule" && skippable.has(`<${node.name}>`);
  if (node.kind === "repeat") return node.min === 0 || skips(node.body);
  return node.kind === "choice" ? node.parts.some(skips) : node.parts.every(skips);
}
