import type { TSESTree } from "@typescript-eslint/utils";
import { type Node, unwrapped } from "../../syntax.js";
import { isNullishLiteral } from "../state/conditions.js";
import { referenceOf } from "../state/references.js";
import { usageOf } from "../state/usage.js";
import { narrow, shortCircuit } from "./branches.js";
import { escapeParts, evaluate } from "./expressions.js";
import type { Flow, Value } from "./flow.js";

export function declare(flow: Flow, { declarations, kind }: TSESTree.VariableDeclaration): void {
  for (const declared of declarations) {
    const { id, init } = declared;
    if (!init && kind === "var") continue;
    const value = init ? evaluate(flow, init) : undefined;
    // Disposal may well be what finishes the chain.
    if (kind.endsWith("using")) flow.update(value, (fact) => [{ ...fact, mustFinish: false }]);
    assign(flow, id, value, declared);
    if (init) noteConstant(flow, id, init);
    flow.discard(value);
  }
}

export function assignment(flow: Flow, node: TSESTree.AssignmentExpression): Value {
  const { left, operator, right } = node;
  const run = (): Value => {
    const value = evaluate(flow, right);
    assign(flow, left, value, node);
    return value;
  };
  if (["&&=", "||=", "??="].includes(operator)) return shortCircuit(flow, node, run);
  const value = run();
  if (operator === "=") noteConstant(flow, left, right);
  else if (operator === "+=" && right.type === "Literal") noteCounted(flow, left);
  return value;
}

export function increment(flow: Flow, node: TSESTree.UpdateExpression): void {
  assign(flow, node.argument, undefined, node);
  if (node.operator === "++") noteCounted(flow, node.argument);
}

/** Sets a variable, a field or a pattern. The value is left to be used up. */
export function assign(flow: Flow, written: Node, value: Value, at: Node): void {
  const target = unwrapped(written);
  const reference = referenceOf(flow.file.source, target);
  if (reference) {
    flow.store(value, reference, at);
    return;
  }
  flow.escape(value);
  const parts = partsOfPattern(target);
  if (parts) for (const part of parts) assign(flow, part, undefined, at);
  else escapeParts(flow, target);
  if (target.type === "AssignmentPattern") flow.escape(evaluate(flow, target.right));
  // `list[index] = ...` may replace any field.
  if (target.type === "MemberExpression") flow.runOtherCode();
}

function partsOfPattern(node: Node): Node[] | undefined {
  if (node.type === "ArrayPattern") return node.elements.filter((element) => element !== null);
  if (node.type === "ObjectPattern") return node.properties;
  if (node.type === "Property") return [node.value];
  if (node.type === "RestElement") return [node.argument];
  return node.type === "AssignmentPattern" ? [node.left] : undefined;
}

/** A flag such as `isOpen = true` says later which way the program came. */
function noteConstant(flow: Flow, target: Node, value: Node): void {
  if (value.type !== "Literal" && !isNullishLiteral(value)) return;
  const variable = referenceOf(flow.file.source, target)?.variable;
  if (variable && !usageOf(variable).isReassigned) return;
  const isTruthy = value.type === "Literal" && !!value.value;
  flow.state = narrow(flow.state, flow.conditions.equals(target, value), true);
  flow.state = narrow(flow.state, flow.conditions.askedBy(target), isTruthy);
}

/** A counter that has gone up is taken to be above zero. */
function noteCounted(flow: Flow, counter: Node): void {
  flow.state = narrow(flow.state, flow.conditions.askedBy(counter), true);
}
