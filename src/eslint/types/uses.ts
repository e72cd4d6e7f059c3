import ts from "typescript";
import { bodyOf, callsOnThis, findAll, isWrapping } from "./bodies.js";
import { isInstalled } from "./packages.js";
import { alternativesOf, propertyType } from "./typed-file.js";

// What a function or a closure does with a resource, read from its types and its body.

/** It `takes` one that it may finish or keep. With no body to read, its use is `unknown`. */
export type Use = "borrows" | "unknown" | "takes";

export interface Borrower {
  readonly checker: ts.TypeChecker;
  /** The methods that the order names. */
  readonly methods: ReadonlySet<string>;
  /** Those of them that would not leave the resource as it is. */
  readonly moves: ReadonlySet<string>;
  holds(type: ts.Type): boolean;
}

/** Where the resource is in a value: `["db"]` in `{ db: client }`, and `[]` in `client` itself. */
type Path = readonly string[];

/** What is done with a resource that is written as an argument, or as a field of an object. */
export function useOfValue(borrower: Borrower, value: ts.Node): Use {
  return new UseReader(borrower).ofValue(value, []);
}

/** What a closure does with the variable that is declared by `name`. */
export function useByClosure(borrower: Borrower, name: ts.Node, closure: ts.Node): Use {
  return new UseReader(borrower).ofName(name, closure, []);
}

export function worstOf(uses: readonly Use[]): Use {
  if (uses.includes("takes")) return "takes";
  return uses.includes("unknown") ? "unknown" : "borrows";
}

/** The declaration of the parameter that takes an argument. */
export function parameterFor(
  checker: ts.TypeChecker,
  argument: ts.Node,
): ts.ParameterDeclaration | undefined {
  const call = argument.parent;
  if (isWrapping(call)) return parameterFor(checker, call);
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return undefined;
  const index = call.arguments?.indexOf(argument as ts.Expression) ?? -1;
  const parameters = checker.getResolvedSignature(call)?.parameters ?? [];
  const declared = parameters[Math.min(index, parameters.length - 1)]?.valueDeclaration;
  return declared && ts.isParameter(declared) ? declared : undefined;
}

/** The parameter as the function's body knows it, which is not that of an overload. */
export function ownParameter(declared: ts.ParameterDeclaration): typeof declared | undefined {
  const owner = bodyOf(declared.parent)?.parent as ts.SignatureDeclaration | undefined;
  const own = owner?.parameters[declared.parent.parameters.indexOf(declared)];
  return own?.dotDotDotToken ? undefined : own;
}

/** The places in `scope` that mention the variable which `name` declares. */
export function mentionsIn(checker: ts.TypeChecker, scope: ts.Node, name: ts.Node): ts.Node[] {
  const symbol = checker.getSymbolAtLocation(name);
  return findAll(scope, ts.isIdentifier).filter(
    (one) =>
      one !== name &&
      one.text === symbol?.name &&
      (ts.isShorthandPropertyAssignment(one.parent) || checker.getSymbolAtLocation(one) === symbol),
  );
}

class UseReader {
  readonly #borrower: Borrower;
  readonly #checker: ts.TypeChecker;
  /** To read a variable a second time, as recursion would, adds nothing. */
  readonly #read = new Map<ts.Node, string>();

  constructor(borrower: Borrower) {
    this.#borrower = borrower;
    this.#checker = borrower.checker;
  }

  /** `name` is that of a variable or a parameter, or a pattern such as `{ client, ...others }`. */
  ofName(name: ts.Node, scope: ts.Node, path: Path): Use {
    if (ts.isObjectBindingPattern(name) && path.length > 0) {
      const own = name.elements.find((one) => keyOf(one.propertyName ?? one.name) === path[0]);
      if (own && !own.dotDotDotToken) return this.ofName(own.name, scope, path.slice(1));
      const others = name.elements.find((one) => one.dotDotDotToken);
      return others ? this.ofName(others.name, scope, path) : "borrows";
    }
    if (!ts.isIdentifier(name)) return "takes";
    if (this.#read.has(name)) return this.#read.get(name) === `${path}` ? "borrows" : "takes";
    this.#read.set(name, `${path}`);
    return worstOf(mentionsIn(this.#checker, scope, name).map((one) => this.ofValue(one, path)));
  }

  ofValue(node: ts.Node, path: Path): Use {
    const { parent } = node;
    if (isOnlyTested(node) || ts.isExpressionStatement(parent)) return "borrows";
    if (isWrapping(parent) || isChoice(parent)) return this.ofValue(parent, path);
    if (ts.isPropertyAccessExpression(parent)) return this.#ofMember(parent, path);
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      return parent.expression === node ? "borrows" : this.#ofArgument(node, parent, path);
    }
    if (ts.isObjectLiteralElement(parent)) return this.#ofField(parent, path);
    if (!ts.isVariableDeclaration(parent)) return "takes";
    const scope = ts.findAncestor(parent, ts.isFunctionLike) ?? parent.getSourceFile();
    const isExported = ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export;
    return isExported ? "takes" : this.ofName(parent.name, scope, path);
  }

  #ofField(field: ts.ObjectLiteralElement, path: Path): Use {
    // A method can reach the resource through `this`.
    const hasMethods = ts.forEachChild(field.parent, ts.isFunctionLike);
    const key = field.name && keyOf(field.name);
    const inside = key === undefined ? ts.isSpreadAssignment(field) && path : [key, ...path];
    return !hasMethods && inside && inside.length > 0
      ? this.ofValue(field.parent, inside)
      : "takes";
  }

  #ofArgument(argument: ts.Node, call: ts.Node, path: Path): Use {
    const parameter = parameterFor(this.#checker, argument);
    if (!parameter) return "unknown";
    if (ts.isParameterPropertyDeclaration(parameter, parameter.parent)) return "takes";
    const given = alternativesOf(this.#checker.getTypeAtLocation(parameter));
    const types = path.reduce((owners, key) => this.#fieldsOf(owners, key), given);
    if (this.#cannotMove(types)) return "borrows";
    const body = bodyOf(parameter.parent);
    if (body) {
      const own = ownParameter(parameter);
      return own ? this.ofName(own.name, body, path) : "takes";
    }
    // `clients.push(client)` and `resolve(client)` take a value of any type only to keep it.
    if (parameter.dotDotDotToken || given.some((type) => type.isTypeParameter())) return "takes";
    // MongoDB's `insertOne(row, { session })`: a library's option says where to do the work.
    const home = parameter.getSourceFile();
    const isBeside = (type: ts.Type): boolean =>
      this.#borrower.holds(type) && type.symbol?.declarations?.[0]?.getSourceFile() === home;
    const isOption = path.length > 0 && ts.isCallExpression(call) && isInstalled(parameter);
    return isOption && types.some(isBeside) ? "borrows" : "unknown";
  }

  #fieldsOf(owners: readonly ts.Type[], key: string): ts.Type[] {
    return owners
      .flatMap((one) => propertyType(this.#checker, one, key) ?? [])
      .flatMap(alternativesOf);
  }

  /** A `Pick<PoolClient, "query">` shows what it is wanted for, and has no `release`. */
  #cannotMove(types: readonly ts.Type[]): boolean {
    if (types.some((type) => type.isTypeParameter())) return false;
    const { methods, moves } = this.#borrower;
    const offered = [...methods].filter((name) => types.some((type) => type.getProperty(name)));
    return offered.length > 0 && !offered.some((name) => moves.has(name));
  }

  #ofMember(member: ts.PropertyAccessExpression, path: Path): Use {
    const name = member.name.text;
    if (path.length > 0) return name === path[0] ? this.ofValue(member, path.slice(1)) : "borrows";
    const { methods, moves, holds } = this.#borrower;
    if (moves.has(name)) return "takes";
    const call = member.parent;
    if (!ts.isCallExpression(call) || call.expression !== member) return "borrows";
    const signature = this.#checker.getResolvedSignature(call);
    if (!methods.has(name) && callsOnThis(signature?.declaration, moves)) return "takes";
    return signature && holds(signature.getReturnType()) ? this.ofValue(call, path) : "borrows";
  }
}

function keyOf(name: ts.Node): string | undefined {
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : undefined;
}

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

/** `a ?? b`, `a || b`, `a && b` and `c ? a : b`, which may have the value of `a` or `b`. */
function isChoice(node: ts.Node): boolean {
  if (!ts.isBinaryExpression(node)) return ts.isConditionalExpression(node);
  const choices: ts.SyntaxKind[] = [AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken];
  return choices.includes(node.operatorToken.kind);
}

function isOnlyTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isBinaryExpression(parent)) return /^[!=]==?$/.test(parent.operatorToken.getText());
  return ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent);
}
