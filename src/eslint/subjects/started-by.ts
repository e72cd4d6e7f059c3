import ts from "typescript";
import { variablesIn } from "../flow/state/references.js";
import type { ParameterStart } from "../flow/subject.js";
import { type AnyFunction, calledName, methodOf, type Node, unwrapped, userOf } from "../syntax.js";
import { bodyOf, callsIn } from "../types/bodies.js";
import { isFromPackage } from "../types/packages.js";
import {
  alternativesOf,
  isPlainFunction,
  promisedBy,
  type TypedFile,
  typeAt,
} from "../types/typed-file.js";
import { parameterFor } from "../types/uses.js";
import type { Configured } from "./entries.js";

// Where the chains of an entry with `startedBy` begin.

/** Whether a call has one of the names in `startedBy`, as it is written or as it was exported. */
export function isStarter(file: TypedFile, protocol: Configured, node: Node): boolean {
  const { startedBy, ready } = protocol.entry;
  if (!startedBy || (node.type !== "CallExpression" && node.type !== "NewExpression")) return false;
  const declared = variablesIn(file.source).get(unwrapped(node.callee))?.defs[0]?.node;
  const imported = declared?.type === "ImportSpecifier" ? declared.imported : undefined;
  const names = [calledName(node), imported && file.source.getText(imported)];
  if (!names.some((name) => name && startedBy.has(name))) return false;
  return node.type === "NewExpression" || (ready?.leavesToCaller?.(node, file, protocol) ?? true);
}

/** The chains in the callback of `startActiveSpan("name", callback)` or `connect().then(callback)`. */
export function startsInParameters(
  file: TypedFile,
  protocol: Configured,
  callback: AnyFunction,
): ParameterStart[] {
  const call = userOf(callback);
  if (!protocol.entry.startedBy || call.type !== "CallExpression") return [];
  const promise = calledName(call) === "then" && call.arguments[0] === callback && methodOf(call);
  if (!isStarter(file, protocol, promise ? unwrapped(promise.object) : call)) return [];
  if (!promise && finishesItself(file.checker, protocol, file.compilerNode(call))) return [];

  const { params } = callback;
  // In `(error, client, done) => ...`, `done` may be what finishes the chain.
  const isFinisher = (one: Node): boolean =>
    isPlainFunction(file.typeOf(one)) && !!variablesIn(file.source).get(one)?.references.length;
  if (params.some(isFinisher)) return [];
  const types = givenTypes(file, callback);
  const isError = (type: ts.Type): boolean => type.getSymbol()?.name.endsWith("Error") ?? false;
  const error = types[0] && alternativesOf(types[0]).some(isError) ? params[0] : undefined;
  const start = { protocol, state: protocol.entry.start, mustFinish: true, error };
  return types.flatMap((type, index) => {
    // A callback that leaves the parameter out has no way to finish the chain.
    const parameter = params[index] ?? call;
    const isFollowed =
      parameter.type === "Identifier" || params.every((one) => one.type === "Identifier");
    return protocol.holds(type) && isFollowed ? [{ ...start, parameter }] : [];
  });
}

/** The types of the arguments that a callback will get. */
function givenTypes({ checker, compilerNode, wantedTypeOf }: TypedFile, callback: Node): ts.Type[] {
  const parameter = parameterFor(checker, compilerNode(callback));
  const declared = parameter && checker.getTypeAtLocation(parameter);
  // The type parameter in `<F extends (span: Span) => unknown>` is inferred from the callback itself.
  const wanted = declared?.isTypeParameter() ? declared.getConstraint() : wantedTypeOf(callback);
  const [signature] = (wanted ? alternativesOf(wanted) : []).flatMap((one) =>
    one.getCallSignatures(),
  );
  return signature?.parameters.map((one) => checker.getTypeOfSymbol(one)) ?? [];
}

/** Whether a function finishes the chain after its callback. `seen` ends a recursive one. */
function finishesItself(
  checker: ts.TypeChecker,
  protocol: Configured,
  call: ts.Node,
  seen = new Set<ts.Node>(),
): boolean {
  if (!ts.isCallExpression(call) || seen.has(call)) return false;
  const { methods, holds, entry } = protocol;
  const declaration = checker.getResolvedSignature(call)?.declaration;
  const body = bodyOf(declaration);
  const passesOn = (inner: ts.CallExpression): boolean =>
    inner.arguments.some((one) => isPlainFunction(typeAt(checker, one))) &&
    finishesItself(checker, protocol, inner, seen.add(call));
  if (body && callsIn(body, methods).length > 0) return true;
  if (body && callsIn(body, entry.startedBy ?? methods).some(passesOn)) return true;
  if (!promisedBy(checker, typeAt(checker, call))) return false;

  // `knex.transaction(callback)` waits for it, and `knex.transaction()` is for a caller who finishes.
  const overloads = alternativesOf(typeAt(checker, call.expression)).flatMap((one) =>
    one.getCallSignatures(),
  );
  const results = overloads.map((one) => one.getReturnType());
  if (results.some((type) => holds(promisedBy(checker, type) ?? type))) return true;
  // Objection's `Model.transaction(callback)`: to wrap another package's resource is to manage it.
  const isWrapper = !body && !!declaration && entry.packages.length > 0;
  return isWrapper && !entry.packages.some((name) => isFromPackage(declaration, name));
}
