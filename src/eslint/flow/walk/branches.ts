import type { TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { calledName, type Node, unwrapped } from "../../syntax.js";
import { isNullishLiteral, negated, type Question } from "../state/conditions.js";
import { type FlowState, isReachable, join, unreachable, withPaths } from "../state/flow-state.js";
import { assume } from "../state/paths.js";
import { type Reference, referenceOf } from "../state/references.js";
import { usageOf } from "../state/usage.js";
import { evaluate } from "./expressions.js";
import type { Flow, Value } from "./flow.js";

// Tests, and the expressions that choose between two ways.

/** The states in which a test passed and failed. */
export interface Outcomes {
  readonly yes: FlowState;
  readonly no: FlowState;
}

export function test(flow: Flow, written: Node): Outcomes {
  const node = unwrapped(written);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const { yes, no } = test(flow, node.argument);
    return { yes: no, no: yes };
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") return testBoth(flow, node);
  const named = testNamedBy(flow, node);
  if (named) return test(flow, named);
  flow.discard(evaluate(flow, node));
  const certain = certainAnswer(flow, node);
  if (certain === true) return { yes: flow.state, no: unreachable };
  if (certain === false) return { yes: unreachable, no: flow.state };
  return split(flow.state, flow.conditions.askedBy(node));
}

function testBoth(flow: Flow, { left, operator, right }: TSESTree.LogicalExpression): Outcomes {
  const first = test(flow, left);
  flow.state = operator === "&&" ? first.yes : first.no;
  const second = test(flow, right);
  return operator === "&&"
    ? { yes: second.yes, no: join(first.no, second.no) }
    : { yes: join(first.yes, second.yes), no: second.no };
}

export function split(state: FlowState, question: Question | undefined): Outcomes {
  return { yes: narrow(state, question, true), no: narrow(state, question, false) };
}

export function narrow(
  state: FlowState,
  question: Question | undefined,
  answer: boolean,
): FlowState {
  if (!question) return state;
  const { condition, holds, presence } = question;
  const narrowed = withPaths(state, (paths) => assume(paths, condition, holds === answer));
  if (!presence || presence.answer === answer) return narrowed;
  // A reference that is empty here does not refer to a builder.
  const facts = narrowed.facts.filter(({ references }) => !references.includes(presence.reference));
  return { ...narrowed, facts };
}

/**
 * After `const isFiltered = id || name`, a test of `isFiltered` is one of `id || name`. So is a test
 * of `Boolean(id || name)`.
 */
export function testNamedBy(flow: Flow, node: Node): Node | undefined {
  if (node.type === "CallExpression" && calledName(node) === "Boolean") return node.arguments[0];
  const variable = referenceOf(flow.file.source, node)?.variable;
  if (!variable || usageOf(variable).isReassigned) return undefined;
  const declared = variable.defs[0]?.node;
  if (declared?.type !== "VariableDeclarator") return undefined;
  const { id, init } = declared;
  if (id.type !== "Identifier" || !init || init.range[1] > node.range[0]) return undefined;
  const isPlain = (part: Node): boolean => {
    if (part.type === "UnaryExpression") return part.operator === "!" && isPlain(part.argument);
    if (part.type === "LogicalExpression" || part.type === "BinaryExpression") {
      return isPlain(part.left) && isPlain(part.right);
    }
    if (part.type === "CallExpression")
      return (
        testNamedBy(flow, part) === part.arguments[0] &&
        part.arguments.length === 1 &&
        part.arguments.every(isPlain)
      );
    if (part.type === "MemberExpression") return !part.computed && isPlain(part.object);
    if (part.type === "Literal" || part.type === "ThisExpression") return true;
    const read = referenceOf(flow.file.source, part)?.variable;
    return isNullishLiteral(part) || (!!read && !usageOf(read).isReassigned);
  };
  return /^(Unary|Logical|Binary|Call)Expression$/.test(init.type) && isPlain(init)
    ? init
    : undefined;
}

/** For `while (true)`, and for the last `else if` of a row that has covered a union. */
function certainAnswer(flow: Flow, node: Node): boolean | undefined {
  if (node.type === "Literal") return !!node.value;
  if (!flow.isFollowing || node.type !== "BinaryExpression" || node.operator !== "===") return;
  return coversType(flow, node.left, [node.right]) || undefined;
}

/** Whether by its type a value must equal one of these constants. */
export function coversType({ file }: Flow, value: Node, constants: readonly Node[]): boolean {
  const type = file.typeOf(value);
  const names = new Set(constants.map((one) => file.checker.typeToString(file.typeOf(one))));
  return (type.isUnion() ? type.types : [type]).every(
    (one) => !!(one.flags & ts.TypeFlags.Unit) && names.has(file.checker.typeToString(one)),
  );
}

/** Runs one action where a test passed and the other where it failed, and joins the two. */
export function branch(flow: Flow, outcomes: Outcomes, ifYes: () => void, ifNo?: () => void): void {
  const after = (state: FlowState, action?: () => void): FlowState => {
    flow.state = state;
    if (isReachable(state)) action?.();
    return flow.state;
  };
  const yes = after(outcomes.yes, ifYes);
  flow.state = join(after(outcomes.no, ifNo), yes);
}

export function conditional(flow: Flow, node: TSESTree.ConditionalExpression): Value {
  let value: Value;
  const take = (part: Node) => (): void => {
    value = flow.pass(evaluate(flow, part), node);
  };
  branch(flow, test(flow, node.test), take(node.consequent), take(node.alternate));
  return value;
}

/** `a && b`, `a || b`, `a ?? b` and their assignments. `second` evaluates the right side. */
export function shortCircuit(
  flow: Flow,
  node: TSESTree.LogicalExpression | TSESTree.AssignmentExpression,
  second: () => Value,
): Value {
  let value: Value;
  const takeSecond = (): void => {
    value = flow.pass(second(), node);
  };
  if (node.operator.startsWith("&&")) {
    branch(flow, test(flow, node.left), takeSecond);
    return value;
  }
  const isNullishTest = node.operator.startsWith("??");
  if (!isNullishTest && /^(Unary|Logical|Binary)Expression$/.test(node.left.type)) {
    const { yes, no } = test(flow, node.left);
    branch(flow, { yes: no, no: yes }, takeSecond);
    return value;
  }
  const first = flow.pass(evaluate(flow, node.left), node) as Reference;
  const { conditions } = flow;
  const isEmpty = isNullishTest
    ? conditions.isNullish(node.left)
    : negated(conditions.askedBy(node.left));
  const { yes, no } = split(flow.state, isEmpty);
  const facts = yes.facts.filter(({ references }) => !references.includes(first));
  branch(flow, { yes: { ...yes, facts }, no }, takeSecond);
  return first;
}
