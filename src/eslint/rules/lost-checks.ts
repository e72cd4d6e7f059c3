import ts from "typescript";
import { type State, startOf } from "../state.js";
import { bodyOf, isThis, returnedBy, returnsNew, returnsThis, valueIn } from "../types/bodies.js";
import { isFromStepchain } from "../types/packages.js";
import type { Definition, StepType } from "../types/steps.js";
import { alternativesOf, isObject, promisedBy } from "../types/typed-file.js";

// The signatures that a step's type cannot follow. The rules of what it can follow are in src/step.

export type Loss =
  | "genericThis"
  | "genericClass"
  | "noStep"
  | "hiddenThis"
  | "lastByName"
  | "lastIsNew"
  | "notTheBuilder";

/** How a result is declared. A `view` is a base class or an interface of the class. */
type Result = "followed" | "this" | "class" | "otherArguments" | "view" | "value";

interface Method {
  readonly checker: ts.TypeChecker;
  readonly step: StepType;
  readonly name: string;
  /** Whether the order names it. */
  readonly isOrdered: boolean;
  readonly role: Role;
}

/** What may follow a method, over all the states where the order has it. */
interface Role {
  /** Somewhere, more calls are needed after it. */
  needsMore: boolean;
  /** Somewhere, no call at all may follow it. */
  isLast: boolean;
}

/** Each method of a builder that loses the check, and how. */
export function lostChecks(checker: ts.TypeChecker, step: StepType): [string, Loss][] {
  const roles = rolesIn(step.definition);
  return methodsOf(checker, step).flatMap((name): [string, Loss][] => {
    const property = checker.getPropertyOfType(step.class, name);
    const signatures = property ? checker.getTypeOfSymbol(property).getCallSignatures() : [];
    const role = roles.get(name) ?? { needsMore: false, isLast: false };
    const isOrdered = step.definition.grammar.methods.includes(name);
    const loss = lossOf({ checker, step, name, isOrdered, role }, signatures);
    return loss ? [[name, loss]] : [];
  });
}

/** Under `always: "*"`, a library's class brings many methods that its user cannot change. */
function methodsOf(checker: ts.TypeChecker, { class: Class, definition }: StepType): string[] {
  const { grammar, always } = definition;
  const isOwnPublic = ({ valueDeclaration: declared }: ts.Symbol): boolean =>
    !!declared &&
    !declared.getSourceFile().isDeclarationFile &&
    !(ts.getCombinedModifierFlags(declared) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const others =
    always === "*"
      ? checker
          .getPropertiesOfType(Class)
          .filter(isOwnPublic)
          .map(({ name }) => name)
      : always;
  return [...new Set([...grammar.methods, ...others])].filter((name) => name !== "then");
}

/** Counts and recursion have endless states, but the first ones show each method's role. */
const mostPlaces = 300;

function rolesIn({ grammar, always }: Definition): Map<string, Role> {
  const roles = new Map<string, Role>();
  const states = new Set<State>([startOf(grammar)]);
  for (const state of states) {
    for (const name of state.allowed()) {
      const next = state.after(name) as State;
      const role = roles.get(name) ?? { needsMore: false, isLast: false };
      role.needsMore ||= !next.isWhole && !offersTheSame(state, next);
      role.isLast ||= always.length === 0 && next.allowed().length === 0;
      roles.set(name, role);
      if (states.size < mostPlaces) states.add(next);
    }
  }
  return roles;
}

/** In `open read* close`, `read` may return its data: the step that it was called on still serves. */
function offersTheSame(before: State, after: State): boolean {
  return before.allowed().join() === after.allowed().join();
}

function lossOf(method: Method, signatures: readonly ts.Signature[]): Loss | undefined {
  const results = signatures.map((signature) => resultOf(method, signature));
  if (results.length > 0 && results.every((result) => result === "value")) {
    if (method.role.needsMore) return "noStep";
  }
  const losses = signatures.map((one, index) =>
    lossIn(method, one, results[index] as Result, results),
  );
  return losses.find((loss) => loss !== undefined);
}

function lossIn(
  method: Method,
  { declaration, typeParameters }: ts.Signature,
  result: Result,
  allResults: readonly Result[],
): Loss | undefined {
  const { checker, step, role, isOrdered } = method;
  const { immutable } = step.definition;
  if (result === "followed") return undefined;
  if (result === "value") {
    // One body serves all overloads, as in a method that both sets and gets.
    const isOnlyResult = allResults.every((other) => other === "value");
    return isOnlyResult && isOrdered && returnsThis(declaration) ? "hiddenThis" : undefined;
  }
  const isPlainInstance = role.isLast && (immutable || result !== "this");
  if (typeParameters?.length && !isPlainInstance) {
    return result === "otherArguments" ? "genericClass" : "genericThis";
  }
  if (role.isLast && !immutable) {
    if (result === "this") return returnsNew(checker, declaration) ? "lastIsNew" : undefined;
    if (returnsThis(declaration)) return "lastByName";
  }
  return result === "view" && returnsOtherObject(method, declaration) ? "notTheBuilder" : undefined;
}

const ranks: readonly Result[] = ["otherArguments", "class", "view"];

function resultOf(method: Method, signature: ts.Signature): Result {
  const { checker } = method;
  const settled = (type: ts.Type): ts.Type[] =>
    alternativesOf(type).flatMap((one) => {
      const value = promisedBy(checker, one);
      if (value) return settled(value);
      const isForeignPromise = isObject(one) && kindOf(method, one) === "value";
      return alternativesOf((isForeignPromise && checker.getAwaitedType(one)) || one);
    });
  // On the class's own type, `this` has already become the class.
  const { declaration } = signature;
  const declared =
    declaration && !ts.isJSDocSignature(declaration)
      ? checker.getSignatureFromDeclaration(declaration)
      : undefined;
  const written = settled((declared ?? signature).getReturnType());
  if (written.some(isNextOrBecomes)) return "followed";

  const kinds = settled(signature.getReturnType()).map((type) => kindOf(method, type));
  const result = ranks.find((rank) => kinds.includes(rank)) ?? "value";
  return result !== "value" && written.some(isThisType) ? "this" : result;
}

/** Both are an indexed access that waits for `this`, under whatever alias. */
function isNextOrBecomes(type: ts.Type): boolean {
  if (!(type.flags & ts.TypeFlags.IndexedAccess)) return false;
  const { objectType } = type as ts.IndexedAccessType;
  return objectType.getProperties().some(isFromStepchain);
}

function isThisType(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isThisType);
  if (type.flags & ts.TypeFlags.TypeParameter) {
    return !!(type.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface));
  }
  const [whole] = type.aliasSymbol?.name === "Omit" ? (type.aliasTypeArguments ?? []) : [];
  return !!whole && isThisType(whole);
}

function kindOf({ checker, step, name }: Method, type: ts.Type): Result {
  if (!isObject(type)) return "value";
  if (type === step.class) return "class";
  if (type.getSymbol() && type.getSymbol() === step.class.getSymbol()) return "otherArguments";
  if (checker.isTypeAssignableTo(type, step.class)) return "class";
  const needed = [...step.definition.grammar.methods, name];
  const has = (method: string): boolean => !!checker.getPropertyOfType(type, method);
  const isCollection = /^(Readonly)?(Array|Map|Set)$/.test(type.getSymbol()?.name ?? "");
  if (needed.every(has) && !isCollection) return "otherArguments";
  const keys = checker.getPropertiesOfType(type);
  const classKeys = new Set(step.class.getProperties().map((key) => key.escapedName));
  return needed.some(has) && keys.every((key) => classKeys.has(key.escapedName)) ? "view" : "value";
}

/** Whether a body visibly returns an object that the run time would not take for the builder. */
function returnsOtherObject(method: Method, declaration: ts.Node | undefined): boolean {
  const { checker } = method;
  const body = bodyOf(declaration);
  return (body ? returnedBy(body) : []).some((returned) => {
    const value = valueIn(checker, body as ts.Node, returned);
    if (isThis(value) || !(ts.isNewExpression(value) || ts.isObjectLiteralExpression(value))) {
      return false;
    }
    return ["view", "value"].includes(kindOf(method, checker.getTypeAtLocation(value)));
  });
}
