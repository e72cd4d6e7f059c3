import ts from "typescript";
import { calledName, callsOn, methodOf, type Node, promiseMethods } from "../syntax.js";
import { isWrapping } from "../types/bodies.js";
import { type TypedFile, typeAt } from "../types/typed-file.js";
import type { Entry } from "./entries.js";

// An import that does not resolve gives `any`, which no entry matches. The file would look clean.

/** The first import of an entry's package, or call in its manner, whose type is lost in that way. */
export function findUnresolved(
  file: TypedFile,
  entries: readonly Entry[],
  calls: readonly Node[],
): Node | undefined {
  const { checker, compilerNode, source } = file;
  for (const statement of source.ast.body) {
    if (statement.type !== "ImportDeclaration" || statement.specifiers.length === 0) continue;
    const isNamed = entries.some(({ packages }) => packages.includes(statement.source.value));
    if (isNamed && !checker.getSymbolAtLocation(compilerNode(statement.source))) return statement;
  }
  return calls.find((call) => {
    if (call.type !== "CallExpression") return false;
    const chain = [call, ...callsOn(call)].map(calledName).join(".");
    const names = methodOf(call) ? `.${chain}` : chain;
    const isSign = ({ ready, methods, startedBy }: Entry): boolean => {
      if (ready) return !!ready.sign?.test(names);
      const name = methodOf(call) && calledName(call);
      return (
        !!name && !promiseMethods.includes(name) && (methods.has(name) || !!startedBy?.has(name))
      );
    };
    return entries.some(isSign) && isUnresolved(checker, compilerNode(call.callee));
  });
}

/** An `any` that the author wrote is no surprise. `seen` ends a variable that is set from itself. */
function isUnresolved(checker: ts.TypeChecker, node: ts.Node, seen = new Set<ts.Node>()): boolean {
  if (!isAny(checker, node) || seen.has(node)) return false;
  const origin = originOf(checker, node);
  if (origin && isAny(checker, origin)) return isUnresolved(checker, origin, seen.add(node));
  // The compiler has a second `any`, for what it could not find. A misspelt name has that too.
  const isNamed = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  const isMisspelt = isNamed && !checker.getSymbolAtLocation(node);
  return typeAt(checker, node) !== checker.getAnyType() && !isMisspelt;
}

function isAny(checker: ts.TypeChecker, node: ts.Node): boolean {
  return !!(typeAt(checker, node).flags & ts.TypeFlags.Any);
}

/** `ctx.db` -> `ctx` -> the `route` of `route(({ ctx }) => ...)` */
function originOf(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  if (ts.isAssertionExpression(node)) return undefined;
  if (isWrapping(node) || ts.isCallExpression(node) || ts.isPropertyAccessExpression(node)) {
    return node.expression;
  }
  const named = checker.getSymbolAtLocation(node)?.valueDeclaration;
  const declared =
    named && ts.isBindingElement(named) ? ts.walkUpBindingElementsAndPatterns(named) : named;
  if (declared && ts.isVariableDeclaration(declared) && !declared.type) return declared.initializer;
  if (!declared || !ts.isParameter(declared) || declared.type) return undefined;
  const call = declared.parent.parent;
  return ts.isCallExpression(call) ? call.expression : undefined;
}
