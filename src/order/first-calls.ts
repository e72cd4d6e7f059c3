import { canSkip } from "./can-skip.js";
import type { HeadOf, Moves, Rules } from "./moves.js";
import type { CompoundText, Operands } from "./read.js";
import type { OrderNode } from "./tree.js";

// The calls that can come first. A rule whose body is not given is itself listed, as `<name>`.

// FirstCalls<"a? (b&c) d", Rules> -> "a" | "b" | "c"
export type FirstCalls<Texts, Known extends Rules> = OpenGroups<HeadOf<Moves<Texts, Known>>, Known>;

type OpenGroups<Heads, Known extends Rules> = [Heads & `[${string}`] extends [never]
  ? Heads
  : OpenGroups<
      Heads extends `[${infer Group}]` ? HeadsOfEach<Operands<Group>, Known> : Heads,
      Known
    >;

// This runs for every operand at every step, so a bare call takes the short way.
type HeadsOfEach<Operand, Known extends Rules> = Operand extends CompoundText
  ? HeadsOfOne<Operand, Known>
  : Operand;

// Being conditional makes the compiler remember the answer.
type HeadsOfOne<Text, Known extends Rules> = Text extends unknown
  ? HeadOf<Moves<Text, Known>>
  : never;

export function firstCalls(node: OrderNode, skippable: ReadonlySet<string>): string[] {
  if ("name" in node) return [node.kind === "rule" ? `<${node.name}>` : node.name];
  if (node.kind === "repeat") return node.max ? firstCalls(node.body, skippable) : [];
  let reachable = true;
  return node.parts.flatMap((part) => {
    if (!reachable) return [];
    reachable = node.kind !== "sequence" || canSkip(part, skippable);
    return firstCalls(part, skippable);
  });
}
