import ts from "typescript";
import type { Protocol } from "../flow/subject.js";
import { bare, bodyOf, returnedBy, returnsTypeParameter } from "../types/bodies.js";
import { alternativesOf, basesOf, typeAt } from "../types/typed-file.js";

/** Whether a call may give a builder that something else refers to, and may go on with. */
export function mayGiveShared(
  checker: ts.TypeChecker,
  holds: Protocol["holds"],
  call: ts.CallExpression,
  type: ts.Type,
): boolean {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || involvesBuilder(checker, holds, call, type)) return true;
  const body = bodyOf(declaration);
  if (!body) return returnsTypeParameter(checker, declaration);
  const isOwn = (node: ts.Node): boolean => {
    if (!ts.isCallExpression(node)) return false;
    const callee = bare(node.expression);
    const receiver = ts.isPropertyAccessExpression(callee) ? bare(callee.expression) : callee;
    return !holds(typeAt(checker, receiver)) || isOwn(receiver);
  };
  return !returnedBy(body).every(isOwn);
}

/** Whether a call is given a builder, or is made on one or on something that one gave. */
export function involvesBuilder(
  checker: ts.TypeChecker,
  holds: Protocol["holds"],
  made: ts.CallExpression | ts.PropertyAccessExpression,
  type: ts.Type,
): boolean {
  const isCall = ts.isCallExpression(made);
  if (isCall && made.arguments.some((one) => holds(typeAt(checker, one)))) return true;
  // A value that is typed as a base class may be the builder, which its methods then return. But
  // `await knex.transaction()` gives a new one, although a transaction extends `Knex`.
  const isPromised = !holds(typeAt(checker, made));
  const bases = isPromised ? [] : alternativesOf(type).flatMap((one) => basesOf(checker, one));
  let callee = isCall ? bare(made.expression) : made;
  while (ts.isPropertyAccessExpression(callee) || ts.isElementAccessExpression(callee)) {
    const receiver = typeAt(checker, callee.expression);
    const isBase = bases.some((base) => base.getSymbol() === receiver.getSymbol());
    if (isBase || holds(receiver)) return true;
    const inner = bare(callee.expression);
    callee = ts.isCallExpression(inner) ? bare(inner.expression) : inner;
  }
  return false;
}
