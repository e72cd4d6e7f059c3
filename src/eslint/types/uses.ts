import ts from "typescript";
import { bodyOf, callsOnThis, findAll, isWrapping } from "./bodies.js";
import { alternativesOf } from "./typed-file.js";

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

/** What the function that is given `argument` does with it. */
export function useByCallee(borrower: Borrower, argument: ts.Node): Use {
  return new UseReader(borrower).ofArgument(argument);
}

/** What a closure does with the variable that is declared by `name`. */
export function useByClosure(borrower: Borrower, name: ts.Node, closure: ts.Node): Use {
  return new UseReader(borrower).ofVariable(name, closure);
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

class UseReader {
  readonly #borrower: Borrower;
  readonly #checker: ts.TypeChecker;
  /** To read a variable a second time, as recursion would, adds nothing. */
  readonly #read = new Set<ts.Node>();

  constructor(borrower: Borrower) {
    this.#borrower = borrower;
    this.#checker = borrower.checker;
  }

  ofArgument(argument: ts.Node): Use {
    const parameter = parameterFor(this.#checker, argument);
    if (!parameter) return "unknown";
    const owner = parameter.parent;
    if (ts.isParameterPropertyDeclaration(parameter, owner)) return "takes";
    const types = alternativesOf(this.#checker.getTypeAtLocation(parameter));
    if (this.#cannotMove(types)) return "borrows";
    const body = bodyOf(owner);
    if (body) {
      // The parameters of an overload are not those of its body.
      const own = (body.parent as ts.SignatureDeclaration).parameters;
      const { name, dotDotDotToken } = own[owner.parameters.indexOf(parameter)] ?? {};
      return name && ts.isIdentifier(name) && !dotDotDotToken
        ? this.ofVariable(name, body)
        : "takes";
    }
    // `clients.push(client)` and `resolve(client)` take a value of any type only to keep it.
    const keeps = parameter.dotDotDotToken || types.some((type) => type.isTypeParameter());
    return keeps ? "takes" : "unknown";
  }

  ofVariable(name: ts.Node, scope: ts.Node): Use {
    if (this.#read.has(name)) return "borrows";
    this.#read.add(name);
    const symbol = this.#checker.getSymbolAtLocation(name);
    const isUse = (one: ts.Identifier): boolean =>
      one !== name &&
      one.text === symbol?.name &&
      (ts.isShorthandPropertyAssignment(one.parent) ||
        this.#checker.getSymbolAtLocation(one) === symbol);
    const uses = findAll(scope, ts.isIdentifier)
      .filter(isUse)
      .map((one) => this.#ofValue(one, scope));
    if (uses.includes("takes")) return "takes";
    return uses.includes("unknown") ? "unknown" : "borrows";
  }

  /** A `Pick<PoolClient, "query">` shows what it is wanted for, and has no `release`. */
  #cannotMove(types: readonly ts.Type[]): boolean {
    if (types.some((type) => type.isTypeParameter())) return false;
    const { methods, moves } = this.#borrower;
    const offered = [...methods].filter((name) => types.some((type) => type.getProperty(name)));
    return offered.length > 0 && !offered.some((name) => moves.has(name));
  }

  #ofValue(node: ts.Node, scope: ts.Node): Use {
    const { parent } = node;
    if (isOnlyTested(node) || ts.isExpressionStatement(parent)) return "borrows";
    if (isWrapping(parent) || isChoice(parent)) return this.#ofValue(parent, scope);
    if (ts.isPropertyAccessExpression(parent)) return this.#ofMember(parent, scope);
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
      return parent.expression === node ? "borrows" : this.ofArgument(node);
    }
    const isAlias = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name);
    return isAlias ? this.ofVariable(parent.name, scope) : "takes";
  }

  #ofMember(member: ts.PropertyAccessExpression, scope: ts.Node): Use {
    const { methods, moves, holds } = this.#borrower;
    if (moves.has(member.name.text)) return "takes";
    const call = member.parent;
    if (!ts.isCallExpression(call) || call.expression !== member) return "borrows";
    const signature = this.#checker.getResolvedSignature(call);
    if (!methods.has(member.name.text) && callsOnThis(signature?.declaration, moves))
      return "takes";
    return signature && holds(signature.getReturnType()) ? this.#ofValue(call, scope) : "borrows";
  }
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
