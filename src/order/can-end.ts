import { canSkip } from "./can-skip.js";
import { bottom, type Stack } from "./stack.js";

/** Whether the calls so far are a whole chain. Its twin in types is `CanEnd`, in position.ts. */
export function canEnd(stacks: readonly Stack[], skippable: ReadonlySet<string>): boolean {
  // A Set's loop also visits what is added to it on the way.
  const reached = new Set(stacks);
  for (const { node, below, callers = [] } of reached) {
    if (node && below && canSkip(node, skippable)) reached.add(below);
    for (const caller of callers) reached.add(caller);
  }
  return reached.has(bottom);
}
