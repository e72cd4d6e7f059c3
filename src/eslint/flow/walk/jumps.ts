import type { Node } from "../../syntax.js";
import { type FlowState, join, unreachable } from "../state/flow-state.js";
import type { Flow } from "./flow.js";

/** Takes the jumps that were made since `mark` and that end here, and joins their states. */
export function arrivals(flow: Flow, mark: number, endsHere: (jump: Node) => boolean): FlowState {
  let state = unreachable;
  for (const jump of flow.jumps.splice(mark)) {
    if (endsHere(jump.node)) state = join(state, jump.state);
    else flow.jumps.push(jump);
  }
  return state;
}

/** An exception jumps from the `throw`, the `await` or the call that raises it. */
export function isException(jump: Node): boolean {
  return ["ThrowStatement", "AwaitExpression", "ForOfStatement", "CallExpression"].includes(
    jump.type,
  );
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
