import type { TSESLint } from "@typescript-eslint/utils";
import { referenceOf } from "./flow/state/references.js";
import { usageOf } from "./flow/state/usage.js";
import {
  type Call,
  calledName,
  contains,
  type Node,
  runsInPlace,
  unitOf,
  userOf,
} from "./syntax.js";

/** Whether no path makes any use of an expression's value. `void` counts as a use. */
export function isUnused(source: Readonly<TSESLint.SourceCode>, node: Node): boolean {
  const user = userOf(node);
  switch (user.type) {
    case "ExpressionStatement":
      return true;
    case "AwaitExpression":
      return isUnused(source, user);
    case "LogicalExpression":
      return contains(user.right, node) && isUnused(source, user);
    case "ConditionalExpression":
      return !contains(user.test, node) && isUnused(source, user);
    case "SequenceExpression":
      return !contains(user.expressions.at(-1) as Node, node) || isUnused(source, user);
    case "ArrowFunctionExpression":
      return !!runsInPlace(user) && calledName(userOf(user) as Call) === "forEach";
    case "VariableDeclarator":
      return isNeverRead(source, user.id, user);
    case "AssignmentExpression":
      return isNeverRead(source, user.left, user) && isUnused(source, user);
    default:
      return false;
  }
}

/** Whether no read of a variable can come after an assignment to it. */
function isNeverRead(
  source: Readonly<TSESLint.SourceCode>,
  target: Node,
  assignment: Node,
): boolean {
  const variable = target.type === "Identifier" ? referenceOf(source, target)?.variable : undefined;
  if (!variable) return false;
  const { unit, sharedFrom, lastUse } = usageOf(variable);
  return unit === unitOf(assignment) && sharedFrom === Infinity && lastUse <= assignment.range[1];
}
