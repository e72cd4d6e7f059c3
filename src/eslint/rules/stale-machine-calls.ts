import type { TSESTree } from "@typescript-eslint/utils";
import { isReceiverOf, resultUserOf, type StaleCall } from "../subjects/machines.js";
import { contains, isLoop, type Node } from "../syntax.js";
import type { TypedFile } from "../types/typed-file.js";

// Which stale calls on a machine's step `no-stale-step` reports, and in what words.

/**
 * Whether the program may have learnt the state since the last move: from that call's result, or by
 * one of the `in` tests. The analysis itself sees a test of the field.
 */
export function mayKnowBetter(
  file: TypedFile,
  { node, last, call, state }: StaleCall,
  inTests: readonly TSESTree.BinaryExpression[],
): boolean {
  const mayBeOffered = state.values.some((value) => state.table.states.get(value)?.has(call));
  if (mayBeOffered && resultUserOf(last).type !== "ExpressionStatement") return true;
  return inTests.some(
    (test) => isReceiverOf(file, node, test.right) && isBetween(test, last, node),
  );
}

/** 'status is "paid" or "due"' */
export function describeState({ state: { table, values } }: StaleCall): string {
  const shown = values.map((value) => (Number.isNaN(Number(value)) ? `"${value}"` : value));
  return `${table.field} is ${shown.join(" or ")}`;
}

/** Whether `test` may run after `first` and before `second`. */
function isBetween(test: Node, first: Node, second: Node): boolean {
  if (first.range[1] <= test.range[0] && test.range[1] <= second.range[1]) return true;
  // If `first` does not end before `second` does, a loop has brought the program round to it.
  const loop = loopAround(second);
  return first.range[1] >= second.range[1] && !!loop && contains(loop, test);
}

function loopAround({ parent }: Node): Node | undefined {
  return parent && (isLoop(parent) ? parent : loopAround(parent));
}
