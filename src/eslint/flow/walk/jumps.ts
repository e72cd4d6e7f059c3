import type { Node } from "../../syntax.js";
import { type FlowState, join, unreachable } from "../state/flow-state.js";
import type { Flow } from "./flow.js";

/** Takes the jumps that were made since `mark` and that end here, and joins their states. */
export function arrivals(flow: Flow, mark: number, endsHere: (jump: Node) => boolean): FlowState {
  let state = unreachable;
  for (const jump of flow.jumps.splice(mark)) {
    if (!jump.isLate && endsHere(jump.node)) state = join(state, jump.state);
    else flow.jumps.push(jump);
  }
  return state;
}

export function isPlainBreak(jump: Node): boolean {
  return jump.type === "BreakStatement" && !jump.label;
}

export function continues(jump: Node, loop: Node): boolean {
  if (jump.type !== "ContinueStatement") return false;
  return !jump.label || labelsOf(loop).includes(jump.label.name);
}

function labelsOf({ parent }: Node): string[] {
  return parent?.type === "LabeledStatement" ? [parent.label.name, ...labelsOf(parent)] : [];
}
