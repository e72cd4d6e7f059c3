import { afterSkips } from "./can-skip.js";
import { bottom, type Stack } from "./stack.js";

/** Whether the calls so far are a whole chain. Its twin in types is `CanEnd`, in definition.ts. */
export function canEnd(stacks: readonly Stack[], skippable: ReadonlySet<string>): boolean {
  return afterSkips(stacks, skippable).includes(bottom);
}
