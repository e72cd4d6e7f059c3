import { canSkip } from "./can-skip.js";
import { type Again, again } from "./count.js";
import { type FirstCalls, firstCalls } from "./first-calls.js";
import type { AnyMove, FollowedBy, Move, Moves, Rules } from "./moves.js";
import type { CompoundText, Operands, Read, Then } from "./read.js";
import { push, returnPoint, type Stack } from "./stack.js";
import type { Grammar, OrderNode } from "./tree.js";

// What is left of an order after one call. An ambiguous order leaves several answers, and all are
// kept until later calls rule them out. No answer means that the call is not allowed.

// After<"a+ b", "a", Rules> -> "a*, b"
export type After<Texts, Name, Known extends Rules> = TakeAll<
  Moves<Texts, Known>,
  Name,
  Known,
  never
>;

// Each round gives [what is left after `Name`, the moves inside `&` groups still to try].
type TakeAll<Open, Name, Known extends Rules, Found> = [Open] extends [never]
  ? Found
  : Take<Open, Name, Known> extends infer Round extends [unknown, unknown]
    ? TakeAll<Round[1], Name, Known, Found | Round[0]>
    : never;

// biome-ignore format: one case a line
type Take<Open, Name, Known extends Rules> =
  Open extends AnyMove
    ? Open["head"] extends Name ? [Open["rest"], never]
    : Open["head"] extends `[${infer Group}]`
      ? [never, EnterOperand<Operands<Group> & MayStartWith<Name>, Group, Open["rest"], Name, Known>]
    : never
  : never;

// A filter that costs no step for each operand.
type MayStartWith<Name> = `${string}${(Name & string) | "<"}${string}`;

// One round of an operand runs whole, and its other rounds go back into the group.
// biome-ignore format: one case a line
type EnterOperand<Operand, Group, Later, Name, Known extends Rules> =
  Operand extends CompoundText
    ? Name extends FirstCalls<Operand, Known>
      ? Read<Operand> extends ["repeat", infer Body extends string, infer Min, infer Max]
        ? FollowedBy<Moves<Body, Known>, Then<Replace<Group, Operand, Again<Body, Min, Max>>, Later>>
        : FollowedBy<Moves<Operand, Known>, Then<Replace<Group, Operand, "">, Later>>
      : never
  : Operand extends Name ? Move<Operand, Then<Replace<Group, Operand, "">, Later>>
  : never;

// Replace<"a & b+", "b+", "b*"> -> "[a & b*]"
type Replace<
  Group,
  Old,
  New extends string,
> = ` & ${Group & string} & ` extends `${infer Before} & ${Old & string} & ${infer Later}`
  ? `${Before}${New extends "" ? "" : ` & ${New}`} & ${Later}` extends ` & ${infer Left} & `
    ? `[${Left}]`
    : ""
  : never;

export function after(stacks: readonly Stack[], name: string, grammar: Grammar): Stack[] {
  const { rules, skippable } = grammar;
  const found: Stack[] = [];
  const returns = new Map<string, Stack>();
  const tried = new Set<string>();
  const isNew = (key: string): boolean => tried.size < tried.add(key).size;

  const enter = (node: OrderNode, later: Stack): void => {
    if (node.kind === "call") {
      if (node.name === name) found.push(later);
    } else if ("name" in node) {
      enterRule(node.name, later);
    } else if (node.kind === "repeat") {
      if (node.max) enter(node.body, push(again(node), later));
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

  // Everything that enters a rule at this call shares one copy of it, or ambiguity would double
  // the stacks at each level. A rule in last place needs no return, so loops do not grow the stack.
  const enterRule = (rule: string, later: Stack): void => {
    const body = rules.get(rule) as OrderNode;
    if (!later.node) {
      if (isNew(`>${rule}>${later.key}`)) enter(body, later);
      return;
    }
    const shared = returns.get(rule) ?? returnPoint();
    returns.set(rule, shared);
    if (shared.callers?.push(later) === 1) enter(body, shared);
  };

  const enterOperand = (operands: readonly OrderNode[], index: number, later: Stack): void => {
    const operand = operands[index] as OrderNode;
    if (!firstCalls(operand, skippable).some((call) => call === name || call[0] === "<")) return;
    const repeats = operand.kind === "repeat";
    const parts = [...operands];
    parts.splice(index, 1, ...(repeats ? again(operand) : []));
    enter(
      repeats ? operand.body : operand,
      push(parts[0] ? [{ kind: "anyOrder", parts }] : [], later),
    );
  };

  const open = [...stacks];
  for (const { key, node, below, callers = [] } of open) {
    if (!isNew(key)) continue;
    if (node && below) {
      enter(node, below);
      if (canSkip(node, skippable)) open.push(below);
    }
    for (const caller of callers) open.push(caller);
  }
  tried.clear();
  return found.flatMap((stack) => stack.callers ?? stack).filter(({ key }) => isNew(key));
}
