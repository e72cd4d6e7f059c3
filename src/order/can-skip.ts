import type { ReadCount } from "./count.js";
import type { CompoundText, EndsInMark, Operands, Sequences } from "./read.js";
import type { Stack } from "./stack.js";
import type { OrderNode } from "./tree.js";

// Can this be passed with no call? `skippable` holds the rules that can, as `<name>`.

// CanSkip<"a? (b|c*)", never> -> true. A union of texts can be skipped if one of them can.
// biome-ignore format: one case a line
export type CanSkip<Texts, Skippable> =
  "" extends Texts ? (string extends Texts ? boolean : true)
  : SkipAll<ToSkip<Sequences<Texts>>, Skippable>;

export type CanSkipItem<Item, Skippable> = SkipAll<LeftToSkip<Item, Skippable>, Skippable>;

// ToSkip<"a?, b*"> -> "a?, b*, ". Most sequences end in a plain call, and need no closer look.
type ToSkip<Items> = Items extends EndsInMark ? `${Items}, ` : never;

// `Open` is a union of sequences in which every item is followed by ", ".
// This and the other walks are loops over such a union, because a type that recursed into brackets
// would reach the compiler's depth limit within a few levels.
// biome-ignore format: one case a line
type SkipAll<Open, Skippable> =
  [Open] extends [never] ? false
  : "" extends Open ? true
  : SkipAll<SkipFirst<Open, Skippable>, Skippable>;

// SkipFirst<"(a|b), c, ", never> -> "a, c, " | "b, c, "
type SkipFirst<Items, Skippable> = Items extends `${infer First}, ${infer Others}`
  ? `${LeftToSkip<First, Skippable>}${Others}`
  : never;

type Optional = `${string}?` | `${string}*` | `${string}{0,${number}}`;

// What is left to skip once an item is opened: "" if nothing is, and `never` if it needs a call.
// biome-ignore format: one case a line
type LeftToSkip<Item, Skippable> =
  Item extends Optional ? ""
  : Item extends EndsInMark
    ? Item extends `[${infer Group}]` ? LeftOfGroup<Group, Operands<Group>>
    : Item extends `${infer Body}+` ? LeftToSkip<Body, Skippable>
    : Item extends `(${infer Inside})` ? ToSkip<Sequences<Inside>>
    : Item extends Skippable ? ""
    : ReadCount<Item> extends ["repeat", infer Body extends string, infer Min, unknown]
      ? Min extends "0" ? "" : `${Body}, `
    : never
  : never;

// Most groups are settled at a glance: one operand is a bare call, or all are optional calls.
// biome-ignore format: one case a line
type LeftOfGroup<Group, Operand> =
  [Operand] extends [CompoundText]
    ? [Operand, Operand & `${string} ${string}`] extends [Optional, never] ? "" : AsItems<Group, "">
    : never;

// AsItems<"a? b? & c*", ""> -> "(a? b?), (c*), "
type AsItems<Group, Done extends string> = Group extends `${infer First} & ${infer Others}`
  ? AsItems<Others, `${Done}(${First}), `>
  : `${Done}(${Group & string}), `;

export function canSkip(node: OrderNode, skippable: ReadonlySet<string>): boolean {
  const skips = (part: OrderNode): boolean => canSkip(part, skippable);
  if ("name" in node) return node.kind === "rule" && skippable.has(`<${node.name}>`);
  if (node.kind === "repeat") return node.min === 0 || skips(node.body);
  return node.kind === "choice" ? node.parts.some(skips) : node.parts.every(skips);
}

/** The stacks, and all that they lead to with no call: past what can be skipped, and out of rules. */
export function afterSkips(stacks: readonly Stack[], skippable: ReadonlySet<string>): Stack[] {
  const reached = new Map<string, Stack>();
  // An array's loop also visits what is added to it on the way.
  const open = [...stacks];
  for (const stack of open) {
    const { key, node, below, callers = [] } = stack;
    if (reached.has(key)) continue;
    reached.set(key, stack);
    if (node && below && canSkip(node, skippable)) open.push(below);
    for (const caller of callers) open.push(caller);
  }
  return [...reached.values()];
}
