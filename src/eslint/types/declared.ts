import ts from "typescript";
import { memoize } from "../memoize.js";
import type { Node } from "../syntax.js";
import { returnStatementsIn } from "./bodies.js";
import { holdsStepchain } from "./packages.js";
import { alternativesOf, isUntyped, promisedBy, type TypedFile, typeAt } from "./typed-file.js";

// To infer the type of every call would double the cost of linting, above all in long chains of
// generic calls. Declarations alone show that nearly all of those calls give no builder.

/** The types that an expression may have, with no type argument inferred. */
type Declared = readonly ts.Type[];

/** Whether a value, or what it promises, may be of a wanted type. Only then ask for its real type. */
export function mayBe(file: TypedFile, node: Node, isWanted: (type: ts.Type) => boolean): boolean {
  const fits = (type: ts.Type): boolean => {
    const promised = promisedBy(file.checker, type);
    if (promised) return casesOf(file.checker, promised).some(fits);
    // `Omit<Builder, Key>` has no members until `Key` is known.
    const [whole] = type.aliasTypeArguments ?? [];
    return isWanted(generic(type)) || (!!whole && isWanted(generic(whole)));
  };
  const reader = readerFor(file.checker);
  const expression = file.compilerNode(node);
  // A call that is declared to return a type parameter only hands back what it was given.
  return (isCallResult(expression) ? reader.declared(expression) : reader.closed(expression)).some(
    fits,
  );
}

const readerFor = memoize((checker: ts.TypeChecker) => new DeclarationReader(checker));

class DeclarationReader {
  readonly #checker: ts.TypeChecker;
  readonly #answers = new WeakMap<ts.Node, Declared>();

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  declared(node: ts.Node): Declared {
    const known = this.#answers.get(node);
    if (known) return known;
    // A function that calls itself adds nothing by that to what it may return.
    this.#answers.set(node, []);
    const types = this.#read(node) ?? [typeAt(this.#checker, node)];
    const answer = [...new Set(types.flatMap((type) => casesOf(this.#checker, type)))];
    this.#answers.set(node, answer);
    return answer;
  }

  /** To look inside a value, its type must be more than a type parameter. */
  closed(node: ts.Node): Declared {
    const types = this.declared(node);
    return types.some(isOpen) ? alternativesOf(this.#checker.getTypeAtLocation(node)) : types;
  }

  /** Nothing, if the compiler has to be asked. */
  #read(node: ts.Node): Declared | undefined {
    const checker = this.#checker;
    if (ts.isParenthesizedExpression(node)) return this.declared(node.expression);
    // A literal is no builder, and `any` leaves the questions about its members to the compiler.
    if (ts.isObjectLiteralExpression(node)) return [checker.getAnyType()];
    if (ts.isCallExpression(node)) return this.#resultsOf(node.expression, ts.SignatureKind.Call);
    if (ts.isTaggedTemplateExpression(node))
      return this.#resultsOf(node.tag, ts.SignatureKind.Call);
    if (ts.isNewExpression(node))
      return this.#resultsOf(node.expression, ts.SignatureKind.Construct);
    if (ts.isAwaitExpression(node)) {
      const awaited = (type: ts.Type): ts.Type =>
        promisedBy(checker, type) ?? checker.getAwaitedType(type) ?? type;
      return this.declared(node.expression).map(awaited);
    }
    if (ts.isPropertyAccessExpression(node)) return this.#memberOf(node);
    const origin = ts.isIdentifier(node) ? this.#originOf(node) : undefined;
    if (!origin) return undefined;
    return ts.isParameter(origin) ? this.#givenTo(origin) : this.closed(origin);
  }

  #resultsOf(callee: ts.Node, kind: ts.SignatureKind): Declared | undefined {
    const signatures = this.closed(callee).flatMap((type) =>
      this.#checker.getSignaturesOfType(type, kind),
    );
    // A step's methods say nothing until they are inferred.
    const isOurs = ({ declaration }: ts.Signature): boolean => {
      const file = declaration?.getSourceFile();
      return !!file?.isDeclarationFile && holdsStepchain(file);
    };
    if (signatures.some(isOurs)) return undefined;
    return signatures.flatMap((signature) => {
      const { type, body } = (signature.declaration ?? {}) as Partial<ts.FunctionLikeDeclaration>;
      if (type || !body || kind === ts.SignatureKind.Construct) return this.#resultOf(signature);
      const returned = ts.isBlock(body)
        ? returnStatementsIn(body).flatMap((one) => one.expression ?? [])
        : [body];
      return returned.flatMap((node) => this.declared(node));
    });
  }

  /**
   * A result that is computed from type arguments, as in Drizzle 1.0, names no class. It may be any
   * of those that the library declares beside the method.
   */
  #resultOf(signature: ts.Signature): Declared {
    const type = signature.getReturnType();
    const classes = signature.declaration ? classesIn(signature.declaration.getSourceFile()) : [];
    if (classes.length === 0 || !casesOf(this.#checker, type).some(isComputed)) return [type];
    return [type, ...classes.map((one) => this.#checker.getTypeAtLocation(one))];
  }

  #memberOf({ expression, name }: ts.PropertyAccessExpression): Declared | undefined {
    const checker = this.#checker;

    const types = this.closed(expression)
      .flatMap(
        (type) =>
          checker.getPropertyOfType(checker.getApparentType(generic(type)), name.text) ?? [],
      )
      .map((member) => checker.getTypeOfSymbol(member));
    return types.length > 0 ? types : undefined;
  }

  /** If a variable gets its type from a call: its initial value, or the callback's parameter. */
  #originOf(name: ts.Node): ts.Node | undefined {
    const declared =
      ts.isIdentifier(name) && this.#checker.getSymbolAtLocation(name)?.valueDeclaration;
    if (!declared || !(ts.isParameter(declared) || ts.isVariableDeclaration(declared))) return;
    if (declared.type) return undefined;
    if (ts.isParameter(declared))
      return ts.isCallExpression(declared.parent.parent) ? declared : undefined;
    return declared.initializer && isCallResult(declared.initializer)
      ? declared.initializer
      : undefined;
  }

  /** The `builder` of `query.where((builder) => ...)`, by each overload of `where`. */
  #givenTo(parameter: ts.ParameterDeclaration): Declared | undefined {
    const checker = this.#checker;
    const callback = parameter.parent;
    const call = callback.parent as ts.CallExpression;
    const parametersAt = (functions: Declared, index: number): Declared =>
      functions
        .flatMap((type) => alternativesOf(checker.getBaseConstraintOfType(type) ?? type))
        .flatMap((type) => type.getCallSignatures())
        .flatMap((signature) => signature.parameters[index] ?? [])
        .map((symbol) => checker.getTypeOfSymbol(symbol));
    const position = call.arguments.indexOf(callback as ts.Expression);
    const callbacks = parametersAt(this.closed(call.expression), position);
    const types = parametersAt(callbacks, callback.parameters.indexOf(parameter));
    return types.length > 0 && !types.some(isOpen) ? types : undefined;
  }
}

function isCallResult(node: ts.Node): boolean {
  return ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isAwaitExpression(node);
}

function isOpen(type: ts.Type): boolean {
  return isUntyped(type) || !!(type.flags & ts.TypeFlags.Instantiable);
}

const classesIn = memoize((file: ts.SourceFile): ts.Node[] =>
  file.isDeclarationFile ? file.statements.filter(ts.isClassDeclaration) : [],
);

function isComputed(type: ts.Type): boolean {
  const isMapped = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
  return !type.isTypeParameter() && (!!isMapped || isOpen(type));
}

/** `Query<Users>` -> `Query<Table>`, whose members the compiler works out only once. */
function generic(type: ts.Type): ts.Type {
  const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference && !type.aliasSymbol ? (type as ts.TypeReference).target : type;
}

/** The members of a union, and the branches of a conditional type. */
function casesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  return alternativesOf(type).flatMap((one) => {
    const isConditional = one.flags & ts.TypeFlags.Conditional;
    return alternativesOf((isConditional && checker.getBaseConstraintOfType(one)) || one);
  });
}
