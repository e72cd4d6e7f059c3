import { canSkip } from "./can-skip.js";
import type { HeadOf, Moves, Rules } from "./moves.js";
import type { Members } from "./read.js";
import type { OrderNode } from "./tree.js";

// The calls that can come first. A rule whose body is not given is itself listed, as `<name>`.

// FirstCalls<"a? (b&c) d", Rules> -> "a" | "b" | "c"
export type FirstCalls<Texts, Known extends Rules> = Texts extends unknown
  ? OpenGroups<HeadOf<Moves<Texts, Known>>, Known>
  : never;

type OpenGroups<Heads, Known extends Rules> = [Heads & `[${string}`] extends [never]
  ? Heads
  : OpenGroups<
      Heads extends `[${infer Operands}]` ? HeadsOf<Members<Operands, " & ">, Known> : Heads,
      Known
    >;

type HeadsOf<Texts, Known extends Rules> = Texts extends unknown
  ? HeadOf<Moves<Texts, Known>>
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
