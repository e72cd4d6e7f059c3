import type { ParserServicesWithTypeInformation, TSESLint } from "@typescript-eslint/utils";
import ts from "typescript";
import { memoize } from "../memoize.js";
import type { Call, Node } from "../syntax.js";

/** A file that is being linted, with the compiler's view of it. The rules share one. */
export interface TypedFile {
  readonly source: Readonly<TSESLint.SourceCode>;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  typeOf(node: Node): ts.Type;
  /** The type that the code around an expression wants. */
  wantedTypeOf(node: Node): ts.Type | undefined;
  compilerNode(node: Node): ts.Node;
  /** The declaration of the overload that a call uses. */
  calledBy(call: Call): ts.Declaration | undefined;
}

export const typedFileOf = memoize(
  (source: Readonly<TSESLint.SourceCode>): TypedFile | undefined => {
    const services = source.parserServices as Partial<ParserServicesWithTypeInformation>;
    const { program, esTreeNodeToTSNodeMap: nodes } = services ?? {};
    if (!program || !nodes) return undefined;
    const checker = program.getTypeChecker();
    const compilerNode = (node: Node): ts.Node => nodes.get(node);
    return {
      source,
      program,
      checker,
      compilerNode,
      typeOf: memoize((node: Node) => typeAt(checker, compilerNode(node))),
      wantedTypeOf: (node) => checker.getContextualType(compilerNode(node) as ts.Expression),
      calledBy: (call) =>
        checker.getResolvedSignature(compilerNode(call) as ts.CallExpression)?.declaration,
    };
  },
);

/**
 * The type of an expression. Each time that the compiler is asked about a name, it walks back through
 * the function for what may narrow it, so it is asked only where that could matter.
 */
export function typeAt(checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const signature = ts.isCallExpression(node) && checker.getResolvedSignature(node);
  if (signature) return signature.getReturnType();
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  const declared = symbol && checker.getTypeOfSymbol(symbol);
  return declared && isObject(declared) ? declared : checker.getTypeAtLocation(node);
}

/** The members of a union, apart from `null` and `undefined`. */
export function alternativesOf(type: ts.Type): ts.Type[] {
  const nullish = ts.TypeFlags.Null | ts.TypeFlags.Undefined;
  return (type.isUnion() ? type.types : [type]).filter((one) => !(one.flags & nullish));
}

export function isObject(type: ts.Type): boolean {
  return !!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
}

/** A Knex transaction can be called too, but it is no callback. */
export function isPlainFunction(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0 && type.getProperties().length === 0;
}

export function isUntyped(type: ts.Type): boolean {
  return !!(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
}

export function propertyType(
  checker: ts.TypeChecker,
  type: ts.Type,
  name: string,
): ts.Type | undefined {
  const property = checker.getPropertyOfType(type, name);
  return property && checker.getTypeOfSymbol(property);
}

/** Whether a type is that of a class or an interface. */
export function isInstance(type: ts.Type): boolean {
  const isDeclared =
    (type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  return !!isDeclared && !type.isTypeParameter();
}

/** The classes and interfaces that a type extends, at any distance. */
export function basesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return [];
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const bases = declared.isClassOrInterface() ? checker.getBaseTypes(declared) : [];
  return bases.flatMap((base) => [base, ...basesOf(checker, base)]);
}

/** The `T` of `Promise<T>` or `PromiseLike<T>`. */
export function promisedBy(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const isPromise = /^(Promise|PromiseLike)$/.test(type.getSymbol()?.name ?? "");
  return isPromise ? checker.getTypeArguments(type as ts.TypeReference)[0] : undefined;
}
