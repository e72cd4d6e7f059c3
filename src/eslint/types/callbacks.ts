import ts from "typescript";
import type { Callback } from "../syntax.js";
import { bodyOf, findAll, isWrapping, returnStatementsIn } from "./bodies.js";
import { alternativesOf, promisedBy, type TypedFile } from "./typed-file.js";
import { mentionsIn, ownParameter, parameterFor } from "./uses.js";

/**
 * Whether the function that is given a callback runs it, and ends no sooner. Its body may show that.
 * So does `<T>(work: () => Promise<T>) => Promise<T>`, which has no other way to come by a `T`.
 * An event's handler passes neither test. A callback that is given a number, as that of `retry` is
 * given its attempt, may run several times and act only on the last.
 */
export function isWaitedFor(file: TypedFile, callback: Callback): boolean {
  const { checker, compilerNode } = file;
  if (callback.params.some((one) => file.typeOf(one).flags & ts.TypeFlags.Number)) return false;
  return isWaitedForAt(checker, compilerNode(callback), new Set());
}

function isWaitedForAt(checker: ts.TypeChecker, argument: ts.Node, seen: Set<ts.Node>): boolean {
  const parameter = parameterFor(checker, argument);
  if (!parameter || seen.has(parameter)) return false;
  seen.add(parameter);
  if (givesResultOf(checker, parameter)) return true;
  const body = bodyOf(parameter.parent);
  const name = ownParameter(parameter)?.name;
  const [use, ...others] = body && name ? mentionsIn(checker, body, name) : [];
  if (!use || others.length > 0 || !ts.isCallExpression(use.parent)) return false;
  const isRun = use.parent.expression === use || isWaitedForAt(checker, use, seen);
  return isRun && isAwaitedOnceIn(body as ts.Node, use.parent);
}

function givesResultOf(checker: ts.TypeChecker, parameter: ts.ParameterDeclaration): boolean {
  const parametersIn = (type: ts.Type): ts.Type[] => {
    if (type.isUnion()) return type.types.flatMap(parametersIn);
    if (type.flags & ts.TypeFlags.TypeParameter) return [type];
    // `ReturnType<Work>` and `Awaited<T>`
    const isComputed = type.flags & ts.TypeFlags.Conditional;
    const parts = isComputed ? type.aliasTypeArguments : promisedBy(checker, type);
    return [parts ?? []].flat().flatMap(parametersIn);
  };
  const signature = checker.getSignatureFromDeclaration(parameter.parent);
  const given = signature ? parametersIn(signature.getReturnType()) : [];
  const type = checker.getTypeAtLocation(parameter);
  const results = alternativesOf(type)
    .flatMap((one) => one.getCallSignatures())
    .flatMap((one) => parametersIn(one.getReturnType()));
  // `reduce` may give its first value, and `debounce` gives a function.
  const others = parameter.parent.parameters.filter((one) => one !== parameter);
  const elsewhere = others.flatMap((one) => alternativesOf(checker.getTypeAtLocation(one)));
  const returned = signature?.getReturnType();
  if (returned && (promisedBy(checker, returned) ?? returned) === type) return false;
  return [type, ...results].some((one) => given.includes(one) && !elsewhere.includes(one));
}

/** Whether a call is awaited or returned by the body itself, outside any loop. */
function isAwaitedOnceIn(body: ts.Node, call: ts.Node): boolean {
  const isApart = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) || ts.isIterationStatement(node, false);
  if (ts.findAncestor(call, isApart) !== body.parent) return false;
  let user = call.parent;
  while (isWrapping(user) && !ts.isAwaitExpression(user)) user = user.parent;
  return user === body.parent || ts.isAwaitExpression(user) || ts.isReturnStatement(user);
}

/** Whether a callback can tell other code which way it went, by its result or by an assignment. */
export function tellsOutcome({ compilerNode }: TypedFile, callback: Callback): boolean {
  const body = compilerNode(callback.body);
  const { FirstAssignment, LastAssignment } = ts.SyntaxKind;
  const isAssignment = (node: ts.Node): node is ts.Node => {
    if (ts.isPrefixUnaryExpression(node)) return /^(\+\+|--)/.test(node.getText());
    const kind = ts.isBinaryExpression(node) && node.operatorToken.kind;
    return kind
      ? kind >= FirstAssignment && kind <= LastAssignment
      : ts.isPostfixUnaryExpression(node);
  };
  const hasResult = returnStatementsIn(body).some(({ expression }) => expression);
  return hasResult || findAll(body, isAssignment).length > 0;
}
