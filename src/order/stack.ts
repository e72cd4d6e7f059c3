import type { OrderNode } from "./tree.js";

/**
 * A rest at run time: a node above another stack, the end of a rule with the stacks to
 * return to, or the bottom. Stacks share their tails, so depth costs nothing per call.
 */
export interface Stack {
  /** Equal keys mean equal stacks. A key spells out the nodes only as far as the rule's end. */
  readonly key: string;
  readonly node?: OrderNode;
  readonly below?: Stack;
  readonly callers?: Stack[];
}

export const bottom: Stack = { key: "" };

let returnPoints = 0;

/** The end of a rule. More callers are added as they enter the rule at the same call. */
export function returnPoint(caller: Stack): Stack {
  returnPoints += 1;
  return { key: `#${returnPoints}`, callers: [caller] };
}

/** Puts `nodes` on a stack, the first of them on top. */
export function push(nodes: readonly OrderNode[], stack: Stack): Stack {
  return nodes.reduceRight<Stack>(
    (below, node) => ({ key: `${keyOf(node)} ${below.key}`, node, below }),
    stack,
  );
}

/** The stacks, without those that repeat one. */
export function distinct(stacks: readonly Stack[]): Stack[] {
  return [...new Map(stacks.map((stack) => [stack.key, stack])).values()];
}

function keyOf(node: OrderNode): string {
  if ("name" in node) return node.kind === "rule" ? `<${node.name}` : node.name;
  if (node.kind === "repeat") return `${keyOf(node.body)}{${[node.min, node.max]}}`;
  return `${node.kind}(${node.parts.map(keyOf)})`;
}
