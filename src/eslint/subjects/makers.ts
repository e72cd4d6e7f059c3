import ts from "typescript";
import type { Protocol } from "../flow/subject.js";
import {
  bare,
  bodyOf,
  callsOnThis,
  callsTo,
  findAll,
  returnedBy,
  returnsTypeParameter,
  valueIn,
} from "../types/bodies.js";
import { packageOf } from "../types/packages.js";
import { alternativesOf, basesOf, isPlainFunction } from "../types/typed-file.js";

// A call that gives a builder may make a new one, or hand back one with calls already made on it.

/** How many helpers deep a new builder is traced. This also ends a recursive one. */
const mostHelpers = 4;

/** Whether a call gives a builder on which no call of the order has been made. */
export function makesBuilder(
  checker: ts.TypeChecker,
  protocol: Protocol,
  made: ts.CallExpression | ts.NewExpression,
  type: ts.Type,
  helpers = 0,
): boolean {
  const declaration = checker.getResolvedSignature(made)?.declaration;
  if (ts.isNewExpression(made)) return !callsOnThis(declaration, protocol.methods);
  if (!declaration || involvesBuilder(checker, protocol, made, type)) return false;

  const body = bodyOf(declaration);
  if (!body) return isLibraryFunction(checker, declaration, type);
  if (helpers === mostHelpers || callsTo(declaration, protocol.methods).length > 0) return false;
  const returned = returnedBy(body);
  const isNew = (node: ts.Node): boolean => {
    const root = beforePlainCalls(checker, protocol, node);
    const stored = valueIn(checker, body, root);
    if (stored !== root && !isKeptClose(checker, body, root.getText())) return false;
    const value = beforePlainCalls(checker, protocol, stored);
    if (ts.isObjectLiteralExpression(value)) return !value.properties.some(ts.isSpreadAssignment);
    if (!ts.isCallExpression(value) && !ts.isNewExpression(value)) return false;
    return makesBuilder(checker, protocol, value, type, helpers + 1);
  };
  return returned.length > 0 && returned.every(isNew);
}

/** `knex("users").withSchema("app")` -> `knex("users")`. A call with a callback may do anything. */
function beforePlainCalls(checker: ts.TypeChecker, protocol: Protocol, node: ts.Node): ts.Node {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return node;
  const receiver = bare(node.expression.expression);
  const isPlain =
    protocol.holds(checker.getTypeAtLocation(receiver)) &&
    !node.arguments.some((one) => isPlainFunction(checker.getTypeAtLocation(one))) &&
    !callsOnThis(checker.getResolvedSignature(node)?.declaration, protocol.methods);
  return isPlain ? beforePlainCalls(checker, protocol, receiver) : node;
}

/** Whether a call is given a builder, or is made on one or on something that one gave. */
function involvesBuilder(
  checker: ts.TypeChecker,
  { holds }: Protocol,
  call: ts.CallExpression,
  type: ts.Type,
): boolean {
  if (call.arguments.some((argument) => holds(checker.getTypeAtLocation(argument)))) return true;
  const bases = alternativesOf(type).flatMap((one) => basesOf(checker, one));
  let callee = bare(call.expression);
  while (ts.isPropertyAccessExpression(callee) || ts.isElementAccessExpression(callee)) {
    const receiver = checker.getTypeAtLocation(callee.expression);
    const isBase = bases.some((base) => base.getSymbol() === receiver.getSymbol());
    if (isBase || holds(receiver)) return true;
    const inner = bare(callee.expression);
    callee = ts.isCallExpression(inner) ? bare(inner.expression) : inner;
  }
  return false;
}

/** With no body to read, only the package of the type is trusted to give a new builder. */
function isLibraryFunction(checker: ts.TypeChecker, declaration: ts.Node, type: ts.Type): boolean {
  const isCallback = ts.isParameter(declaration.parent);
  if (isCallback || returnsTypeParameter(checker, declaration)) return false;
  const partsOf = (one: ts.Type): ts.Type[] =>
    one.isUnionOrIntersection() ? one.types.flatMap(partsOf) : [one];
  const members = partsOf(checker.getBaseConstraintOfType(type) ?? type).flatMap((part) => {
    const isMapped = (part as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
    return isMapped ? part.getProperties() : (part.getSymbol() ?? []);
  });
  const home = packageOf(declaration);
  return members.some((symbol) => symbol.declarations?.some((one) => packageOf(one) === home));
}

/** Whether a variable is returned, or has calls with no callback made on it, and nothing else. */
function isKeptClose(checker: ts.TypeChecker, body: ts.Node, name: string): boolean {
  const isCallback = (node: ts.Node): boolean => isPlainFunction(checker.getTypeAtLocation(node));
  const isPlainUse = ({ parent }: ts.Node): boolean => {
    if (!ts.isPropertyAccessExpression(parent)) {
      return ts.isReturnStatement(parent) || ts.isExpressionStatement(parent);
    }
    const call = parent.parent;
    return !ts.isCallExpression(call) || (!call.arguments.some(isCallback) && isPlainUse(call));
  };
  const isDeclared = (use: ts.Node): boolean =>
    ts.isVariableDeclaration(use.parent) && use.parent.name === use;
  const uses = findAll(body, ts.isIdentifier).filter(
    (use) => use.text === name && !isDeclared(use),
  );
  return uses.every(isPlainUse);
}
