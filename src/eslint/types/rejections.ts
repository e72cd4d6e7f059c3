import ts from "typescript";
import { bare, bodyOf, findAll, returnedBy, valueIn } from "./bodies.js";
import { isFromPackage } from "./packages.js";
import { alternativesOf, isUntyped, typeAt } from "./typed-file.js";

/** How many functions and constants deep a promise is traced. This also ends a recursive one. */
const mostHelpers = 3;

/** Whether to await a value may throw. Any promise may, unless the code shows that it cannot. */
export function mayReject(checker: ts.TypeChecker, value: ts.Node, helpers = 0): boolean {
  const node = bare(value);
  if (ts.isNewExpression(node) && node.expression.getText() === "Promise") {
    const [executor] = node.arguments ?? [];
    return !executor || !ts.isFunctionLike(executor) || executor.parameters.length > 1;
  }
  if (!isThenable(typeAt(checker, node))) return false;
  const stored = helpers < mostHelpers ? valueIn(checker, node.getSourceFile(), node) : node;
  if (stored !== node) return mayReject(checker, stored, helpers + 1);
  return !ts.isCallExpression(node) || callMayReject(checker, node, helpers);
}

function isThenable(type: ts.Type): boolean {
  return isUntyped(type) || alternativesOf(type).some((one) => one.getProperty("then"));
}

function callMayReject(checker: ts.TypeChecker, call: ts.CallExpression, helpers: number): boolean {
  const { expression: callee, arguments: given } = call;
  if (ts.isPropertyAccessExpression(callee)) {
    const name = callee.name.text;
    const handler = name === "catch" ? given[0] : name === "then" ? given[1] : undefined;
    if (handler) return ts.isFunctionLike(handler) && throwsOut(checker, handler, helpers);
    if (name === "finally") {
      const fails = given.some((one) => throwsOut(checker, one, helpers));
      return fails || mayReject(checker, callee.expression, helpers);
    }
    if (name === "allSettled") return false;
    if (callee.getText() === "Promise.resolve") {
      return given.some((one) => mayReject(checker, one, helpers));
    }
  }
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration) return true;
  if (isFromPackage(declaration, "node:timers/promises")) return false;
  const body = bodyOf(declaration);
  if (!body || helpers === mostHelpers) return true;
  // A function with nothing to catch or to wait for may still throw in any of its calls.
  const isCareful =
    findOwn(body, ts.isCatchClause).length > 0 || promisesIn(checker, body).length > 0;
  return !isCareful || throwsOut(checker, declaration, helpers + 1);
}

/** Whether a function has a `throw`, or a promise that may reject, with no `catch` around it. */
function throwsOut(checker: ts.TypeChecker, declaration: ts.Node, helpers: number): boolean {
  const body = bodyOf(declaration);
  if (!body) return false;
  const isUncaught = (node: ts.Node): boolean =>
    !ts.findAncestor(node, (outer) => {
      if (outer === body) return "quit";
      const { parent } = outer;
      return ts.isTryStatement(parent) && parent.tryBlock === outer && !!parent.catchClause;
    });
  return (
    findOwn(body, ts.isThrowStatement).some(isUncaught) ||
    promisesIn(checker, body).some((one) => isUncaught(one) && mayReject(checker, one, helpers))
  );
}

/** The promises that a body awaits or returns. One of type `any` counts only if it is awaited. */
function promisesIn(checker: ts.TypeChecker, body: ts.Node): ts.Node[] {
  const isPromise = (node: ts.Node): boolean => !!typeAt(checker, node).getProperty("then");
  return [...findOwn(body, ts.isAwaitExpression), ...returnedBy(body).filter(isPromise)];
}

/** `findAll`, without what is in the functions inside. */
function findOwn<Found extends ts.Node>(
  body: ts.Node,
  test: (node: ts.Node) => node is Found,
): Found[] {
  return findAll(body, test, (node) => !ts.isFunctionLike(node));
}
