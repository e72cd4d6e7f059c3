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
import { alternativesOf, basesOf } from "../types/typed-file.js";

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
    const value = valueIn(checker, body, node);
    if (value !== node && isGivenAway(body, node.getText())) return false;
    if (ts.isObjectLiteralExpression(value)) return !value.properties.some(ts.isSpreadAssignment);
    if (!ts.isCallExpression(value) && !ts.isNewExpression(value)) return false;
    return makesBuilder(checker, protocol, value, type, helpers + 1);
  };
  return returned.length > 0 && returned.every(isNew);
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

/** Whether a variable is used for more than to reach its members and to be returned. */
function isGivenAway(body: ts.Node, name: string): boolean {
  return findAll(body, ts.isIdentifier).some((use) => {
    const { parent } = use;
    const isDeclared = ts.isVariableDeclaration(parent) && parent.name === use;
    const isKept = ts.isPropertyAccessExpression(parent) || ts.isReturnStatement(parent);
    return use.text === name && !isDeclared && !isKept;
  });
}
