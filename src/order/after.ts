import { afterSkips, canSkip } from "./can-skip.js";
import { type Again, again } from "./count.js";
import { type FirstCalls, firstCalls } from "./first-calls.js";
import type { FollowedBy, Moves, Rules } from "./moves.js";
import type { Operands, Read } from "./read.js";
import { distinct, push, returnPoint, type Stack } from "./stack.js";
import type { Grammar, OrderNode } from "./tree.js";

// What is left of an order after one call. An ambiguous order leaves several answers, and all are
// kept until later calls rule them out. No answer means that the call is not allowed.

// After<"a+ b", "a", Rules> -> "a*, b"
export type After<Texts, Name, Known extends Rules> = Take<
  Moves<Texts, Known>,
  Name & string,
  Known,
  never
>;

// Each round keeps the moves that begin with `Name`, and opens the `&` groups among the others.
// An intersection with a pattern filters a union, and costs nothing for each member.
type Take<Open, Name extends string, Known extends Rules, Found> = [Open] extends [never]
  ? Found
  : Take<
      EnterGroup<Open & `[${string}`, Name, Known>,
      Name,
      Known,
      Found | RestOfMove<Open & `${Name}${string}`, Name>
    >;

// biome-ignore format: one case a line
type RestOfMove<Move, Name extends string> =
  Move extends `${Name}, ${infer Rest}` ? Rest
  : Move extends Name ? ""
  : never;

// EnterGroup<"[a & b], c", "b", Rules> -> "b, [a], c"
// Only an operand that holds the name, or a rule, can begin with it.
// biome-ignore format: one case a line
type EnterGroup<Move, Name extends string, Known extends Rules> =
  Move extends `[${infer Group}]${infer Later}`
    ? EnterOperand<Operands<Group> & `${string}${Name | "<"}${string}`, Group, Later, Name, Known>
    : never;

// One round of an operand runs whole, and its other rounds go back into the group.
// biome-ignore format: one case a line
type EnterOperand<Operand, Group extends string, Later extends string, Name extends string, Known extends Rules> =
  Operand extends Name ? `${Name}${GroupWith<Group, Name, "">}${Later}`
  : Name extends FirstCalls<Operand, Known>
    ? Read<Operand> extends ["repeat", infer Body extends string, infer Min, infer Max]
      ? FollowedBy<Moves<Body, Known>, `${GroupWith<Group, Operand, Again<" & ", Body, Min, Max>>}${Later}`>
      : FollowedBy<Moves<Operand, Known>, `${GroupWith<Group, Operand, "">}${Later}`>
  : never;

// GroupWith<"a & b+", "b+", " & b*"> -> ", [a & b*]". A group with no operand left is "".
// biome-ignore format: one case a line
type GroupWith<Group extends string, Old, New extends string> =
  ` & ${Group} & ` extends `${infer Before} & ${Old & string} & ${infer Later}`
    ? `${Before}${New} & ${Later}` extends ` & ${infer Left} & ` ? `, [${Left}]` : ""
    : never;

export function after(stacks: readonly Stack[], name: string, grammar: Grammar): Stack[] {
  const { rules, skippable } = grammar;
  const found: Stack[] = [];
  const returnPoints = new Map<string, Stack>();
  const rulesEnteredLast = new Set<string>();

  const enter = (node: OrderNode, later: Stack): void => {
    if (node.kind === "call") {
      if (node.name === name) found.push(later);
    } else if ("name" in node) {
      enterRule(node.name, later);
    } else if (node.kind === "repeat") {
      if (node.max > 0) enter(node.body, push(again(node), later));
    } else if (node.kind === "choice") {
      for (const part of node.parts) enter(part, later);
    } else if (node.kind === "sequence") {
      let stack = push(node.parts, later);
      for (const part of node.parts) {
        stack = stack.below as Stack;
        enter(part, stack);
        if (!canSkip(part, skippable)) break;
      }
    } else {
      for (const index of node.parts.keys()) enterOperand(node.parts, index, later);
    }
  };

  const enterRule = (rule: string, later: Stack): void => {
    const body = rules.get(rule) as OrderNode;
    // A rule that comes last needs no return point, so a loop does not grow the stack.
    if (!later.node) {
      const key = `${rule}>${later.key}`;
      if (rulesEnteredLast.has(key)) return;
      rulesEnteredLast.add(key);
      enter(body, later);
      return;
    }
    // All that enter a rule at this call share one copy of it, or ambiguity would double the stacks
    // at each level.
    const shared = returnPoints.get(rule);
    if (shared) {
      shared.callers?.push(later);
    } else {
      const point = returnPoint(later);
      returnPoints.set(rule, point);
      enter(body, point);
    }
  };

  // One round of an operand runs whole, and its other rounds go back into the group.
  const enterOperand = (operands: readonly OrderNode[], index: number, later: Stack): void => {
    const operand = operands[index] as OrderNode;
    const mayBegin = (call: string): boolean => call === name || call[0] === "<";
    if (!firstCalls(operand, skippable).some(mayBegin)) return;
    const repeats = operand.kind === "repeat";
    const parts = [...operands];
    parts.splice(index, 1, ...(repeats ? again(operand) : []));
    const group: OrderNode[] = parts.length > 0 ? [{ kind: "anyOrder", parts }] : [];
    enter(repeats ? operand.body : operand, push(group, later));
  };

  for (const { node, below } of afterSkips(stacks, skippable)) {
    if (node && below) enter(node, below);
  }
  return distinct(found.flatMap((stack) => stack.callers ?? stack));
}
