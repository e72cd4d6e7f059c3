import ts from "typescript";
import { isInstance, promisedBy } from "./typed-file.js";

// What can be read from the body of a function, which may be in another file.

/** The body of a function, of its implementation if it is an overload, or of a field's function. */
export function bodyOf(declaration: ts.Node | undefined): ts.Node | undefined {
  if (!declaration || !ts.isFunctionLike(declaration)) return undefined;
  if (declaration.getSourceFile().isDeclarationFile) return undefined;
  const own = (declaration as ts.FunctionLikeDeclaration).body;
  if (own) return own;
  const name = declaration.name?.getText();
  return ts.forEachChild(declaration.parent, (sibling) => {
    if (sibling.kind !== declaration.kind) return undefined;
    const other = sibling as ts.FunctionLikeDeclaration;
    return other.name?.getText() === name ? other.body : undefined;
  });
}

/** The nodes that pass `test`. It looks inside only those nodes that `enters` lets it. */
export function findAll<Found extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is Found,
  enters: (node: ts.Node) => boolean = () => true,
): Found[] {
  const found: Found[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    if (enters(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** Brackets, a cast or an `await`. */
export function isWrapping(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAwaitExpression(node)
  );
}

export function bare(node: ts.Node): ts.Node {
  return isWrapping(node) ? bare(node.expression) : node;
}

export function returnStatementsIn(body: ts.Node): ts.ReturnStatement[] {
  return findAll(
    body,
    ts.isReturnStatement,
    (node) => !ts.isFunctionLike(node) && !ts.isExpression(node),
  );
}

/** Each expression that a body may return. */
export function returnedBy(body: ts.Node): ts.Node[] {
  const choices = (node: ts.Node): ts.Node[] =>
    ts.isConditionalExpression(node)
      ? [node.whenTrue, node.whenFalse].map(bare).flatMap(choices)
      : [node];
  if (!ts.isBlock(body)) return choices(bare(body));
  return returnStatementsIn(body).flatMap(({ expression }) =>
    expression ? choices(bare(expression)) : [],
  );
}

function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

/** What a name stands for, if it is a `const` of this body. Any other node stands for itself. */
export function valueIn(checker: ts.TypeChecker, body: ts.Node, node: ts.Node): ts.Node {
  const declared = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)?.valueDeclaration;
  if (!declared || !ts.isVariableDeclaration(declared) || !declared.initializer) return node;
  const isLocal = !!ts.findAncestor(declared, (outer) => outer === body);
  const isConstant = !!(declared.parent.flags & ts.NodeFlags.Const);
  return isLocal && isConstant ? bare(declared.initializer) : node;
}

/** Whether a function visibly returns something, and always an object that it made with `new`. */
export function returnsNew(checker: ts.TypeChecker, declaration: ts.Node | undefined): boolean {
  const body = bodyOf(declaration);
  if (!body) return false;
  const returned = returnedBy(body).map((node) => valueIn(checker, body, node));
  return returned.length > 0 && returned.every(ts.isNewExpression);
}

/** Whether a function visibly returns `this` on some path. */
export function returnsThis(declaration: ts.Node | undefined): boolean {
  const body = bodyOf(declaration);
  return !!body && returnedBy(body).some(isThis);
}

/** The calls, in a function's body, of a method with one of these names. */
export function callsTo(declaration: ts.Node | undefined, names: ReadonlySet<string>): ts.Node[] {
  const body = bodyOf(declaration);
  return body ? callsIn(body, names) : [];
}

export function callsIn(root: ts.Node, names: ReadonlySet<string>): ts.CallExpression[] {
  return findAll(root, ts.isCallExpression).filter(
    ({ expression }) =>
      ts.isPropertyAccessExpression(expression) && names.has(expression.name.text),
  );
}

/** Whether a method or a constructor visibly makes such a call on its own object. */
export function callsOnThis(declaration: ts.Node | undefined, names: ReadonlySet<string>): boolean {
  const isOnThis = (node: ts.Node): boolean => {
    if (isThis(node) || node.kind === ts.SyntaxKind.SuperKeyword) return true;
    const callee = ts.isCallExpression(node) ? node.expression : undefined;
    return !!callee && ts.isPropertyAccessExpression(callee) && isOnThis(bare(callee.expression));
  };
  return callsTo(declaration, names).some(isOnThis);
}

/** `List[number]` -> `List` */
function containerOf(type: ts.Type): ts.Type {
  const isMember = type.flags & ts.TypeFlags.IndexedAccess;
  return isMember ? containerOf((type as ts.IndexedAccessType).objectType) : type;
}

/** Whether a function hands back whatever type it was given, as `Map.get` and `Array.pop` do. */
export function returnsTypeParameter(checker: ts.TypeChecker, declaration: ts.Node): boolean {
  const signature = ts.isFunctionLike(declaration)
    ? checker.getSignatureFromDeclaration(declaration)
    : undefined;
  if (!signature) return false;
  const isOpen = (type: ts.Type): boolean => {
    if (type.isUnion()) return type.types.some(isOpen);
    // Mongoose's `Query<Result> & Helpers` is a query, whatever its helpers are.
    if (type.isIntersection()) return type.types.some(isOpen) && !type.types.some(isInstance);
    if (containerOf(type).isTypeParameter()) return true;
    const promised = promisedBy(checker, type);
    return !!promised && isOpen(promised);
  };
  return isOpen(signature.getReturnType());
}
