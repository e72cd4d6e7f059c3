import ts from "typescript";
import type { Protocol } from "../flow/subject.js";
import {
  bare,
  bodyOf,
  callsIn,
  callsOnThis,
  callsTo,
  findAll,
  returnedBy,
  returnsTypeParameter,
  valueIn,
} from "../types/bodies.js";
import { isInstalled, packageOf } from "../types/packages.js";
import { isPlainFunction } from "../types/typed-file.js";
import { involvesBuilder } from "./shared-builders.js";

// A call that gives a builder may make a new one, or hand back one with calls already made on it.

/** How many helpers deep a new builder is traced. This also ends a recursive one. */
const mostHelpers = 4;

/**
 * Whether an expression gives a builder on which no call of the order has been made. `isTrusted`
 * decides for a function that has no body, and is not the library's own.
 */
export function makesBuilder(
  checker: ts.TypeChecker,
  protocol: Protocol,
  made: ts.Node,
  type: ts.Type,
  isTrusted = (_made: ts.Node, _declaration: ts.Node): boolean => false,
  helpers = 0,
): boolean {
  if (helpers > mostHelpers) return false;
  const isNew = (node: ts.Node, body: ts.Node): boolean => {
    const root = beforePlainCalls(checker, protocol, node);
    const stored = valueIn(checker, body, root);
    if (stored !== root && !isKeptClose(checker, body, root.getText())) return false;
    const value = beforePlainCalls(checker, protocol, stored);
    if (ts.isObjectLiteralExpression(value)) return !value.properties.some(ts.isSpreadAssignment);
    return makesBuilder(checker, protocol, value, type, isTrusted, helpers + 1);
  };
  const returnsNew = (declaration: ts.Node, body: ts.Node): boolean => {
    const returned = returnedBy(body);
    if (returned.length === 0 || callsTo(declaration, protocol.methods).length > 0) return false;
    return returned.every((one) => isNew(one, body));
  };

  if (ts.isPropertyAccessExpression(made)) {
    const declaration = checker.getSymbolAtLocation(made.name)?.declarations?.[0];
    if (!declaration || involvesBuilder(checker, protocol.holds, made, type)) return false;
    const getter = bodyOf(declaration);
    if (getter) return returnsNew(declaration, getter);
    // A field is new only on an object that has just been made, as in `tables(knex).users`.
    const owner = bare(made.expression);
    if (!ts.isCallExpression(owner)) return false;
    const maker = bodyOf(checker.getResolvedSignature(owner)?.declaration);
    if (!maker) return isTrusted(made, declaration);
    const value = valueOfField(maker, made.name.text);
    return !!value && callsIn(value, protocol.methods).length === 0 && isNew(value, value);
  }
  if (!ts.isCallOrNewExpression(made) && !ts.isTaggedTemplateExpression(made)) return false;
  const declaration = checker.getResolvedSignature(made)?.declaration;
  if (ts.isNewExpression(made)) return !callsOnThis(declaration, protocol.methods);
  if (!declaration) return false;
  if (ts.isCallExpression(made) && involvesBuilder(checker, protocol.holds, made, type))
    return false;
  const body = bodyOf(declaration);
  if (body) return returnsNew(declaration, body);
  if (handsBack(checker, protocol, declaration)) return false;
  return isLibraryFunction(checker, declaration, type) || isTrusted(made, declaration);
}

/** `Map.get` gives what it was given. Supertest's `get(): Req`, where `Req extends Test`, does not. */
function handsBack(checker: ts.TypeChecker, { holds }: Protocol, declaration: ts.Node): boolean {
  if (!returnsTypeParameter(checker, declaration)) return false;
  const signature = checker.getSignatureFromDeclaration(declaration as ts.SignatureDeclaration);
  return !(isInstalled(declaration) && signature && holds(signature.getReturnType()));
}

/** What a function puts in a field, if all that it returns is one object literal. */
function valueOfField(body: ts.Node, field: string): ts.Node | undefined {
  const [object, ...others] = returnedBy(body);
  if (!object || others.length > 0 || !ts.isObjectLiteralExpression(object)) return undefined;
  const property = object.properties.find(({ name }) => name?.getText() === field);
  return property && ts.isPropertyAssignment(property) ? bare(property.initializer) : undefined;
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

/** With no body to read, only the package of the type is trusted to give a new builder. */
function isLibraryFunction(checker: ts.TypeChecker, declaration: ts.Node, type: ts.Type): boolean {
  if (ts.isParameter(declaration.parent)) return false;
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
