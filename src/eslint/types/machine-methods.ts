import ts from "typescript";
import { bare, bodyOf, findAll, returnedBy } from "./bodies.js";
import { alternativesOf, promisedBy } from "./typed-file.js";

// What the declaration of a method shows of its effect on a machine's object.

/** Whether a method surely gives its own object, and not a new instance. */
export function givesItsObject(checker: ts.TypeChecker, method: ts.Node | undefined): boolean {
  const seen = new Set<ts.Node>();

  function gives(declaration: ts.Node | undefined): boolean {
    if (!declaration || !ts.isFunctionLike(declaration) || seen.has(declaration)) return false;
    const body = bodyOf(declaration);
    if (!body) return isDeclaredAsThis(checker, declaration);
    seen.add(declaration);
    return returnedBy(body).some((node) => isThis(node) || gives(methodOfThis(node)));
  }

  /** The declaration of `become`, for `this.become("due")`. */
  function methodOfThis(node: ts.Node): ts.Node | undefined {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    if (!isThis(bare(node.expression.expression))) return undefined;
    return checker.getResolvedSignature(node)?.declaration;
  }

  return gives(method);
}

function isDeclaredAsThis(checker: ts.TypeChecker, method: ts.SignatureDeclaration): boolean {
  const result = checker.getSignatureFromDeclaration(method)?.getReturnType();
  const given = result && (promisedBy(checker, result) ?? result);
  return !!given && alternativesOf(given).some((type) => checker.typeToString(type) === "this");
}

/** Whether a method visibly leaves a field alone: it names neither that nor a method of its object. */
export function leavesAlone(method: ts.Node | undefined, field: ts.Symbol | undefined): boolean {
  const body = bodyOf(method);
  // A getter's value may depend on any other member.
  if (!body || !field || field.flags & ts.SymbolFlags.Accessor) return false;
  return findAll(body, isThis).every(({ parent }) => {
    if (!ts.isPropertyAccessExpression(parent)) return ts.isReturnStatement(parent);
    const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
    return !isCalled && parent.name.text !== field.name;
  });
}

function isThis(node: ts.Node): node is ts.ThisExpression | ts.SuperExpression {
  return node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword;
}
