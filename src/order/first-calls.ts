import { canSkip } from "./can-skip.js";
import type { HeadOf, Moves, Rules } from "./moves.js";
import type { CompoundText, Operands } from "./read.js";
import type { OrderNode } from "./tree.js";

// The calls that can come first. A rule whose body is not given is itself listed, as `<name>`.

// FirstCalls<"a? (b&c) d", Rules> -> "a" | "b" | "c"
export type FirstCalls<Texts, Known extends Rules> = OpenGroups<HeadOf<Moves<Texts, Known>>, Known>;

// biome-ignore format: one case a line
type OpenGroups<Heads, Known extends Rules> =
  [Heads & `[${string}`] extends [never] ? Heads
  : OpenGroups<Heads extends `[${infer Group}]` ? HeadsOfEach<Bodies<Operands<Group>>, Known> : Heads, Known>;

// A suffix changes no first call. If all operands are optional, one match takes it off them all:
// Bodies<"a?" | "b*"> -> "a" | "b"
type Bodies<Operand> = [Operand] extends [`${infer Body}?` | `${infer Body}*`] ? Body : Operand;

// This runs for every operand at every step, so a bare call takes the short way. The compiler does
// not remember the answer of a type that a branch only hands over to, and `& string` prevents that.
type HeadsOfEach<Operand, Known extends Rules> = Operand extends CompoundText
  ? HeadsOfOne<Operand, Known> & string
  : Operand;

type HeadsOfOne<Text, Known extends Rules> = Text extends unknown
  ? HeadOf<Moves<Text, Known>>
  : never;

export function firstCalls(node: OrderNode, skippable: ReadonlySet<string>): string[] {
  if ("name" in node) return [node.kind === "rule" ? `<${node.name}>` : node.name];
  if (node.kind === "repeat") return node.max > 0 ? firstCalls(node.body, skippable) : [];
  const calls: string[] = [];
  for (const part of node.parts) {
    calls.push(...firstCalls(part, skippable));
    if (node.kind === "sequence" && !canSkip(part, skippable)) break;
  }
  return calls;
}
