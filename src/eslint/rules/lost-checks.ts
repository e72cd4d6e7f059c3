import ts from "typescript";
import { type State, startOf } from "../state.js";
import { bodyOf, returnedBy, returnsNew, returnsThis, valueIn } from "../types/bodies.js";
import type { Definition, StepType } from "../types/steps.js";
import { alternativesOf, basesOf, isObject, promisedBy } from "../types/typed-file.js";
import {
  addsToThis,
  hasNextInCallback,
  isMoreThanStep,
  type Member,
  type Result,
  resultOf,
} from "./declared-results.js";

// The signatures that a step's type cannot follow. The rules of what it can follow are in src/step.

export type Loss =
  | "genericThis"
  | "genericAddition"
  | "genericClass"
  | "genericErased"
  | "genericGuard"
  | "noStep"
  | "hiddenThis"
  | "lastAsData"
  | "lastByName"
  | "lastIsNew"
  | "notTheBuilder"
  | "moreThanStep"
  | "nextInCallback";

interface Method extends Member {
  readonly role: Role;
  /** Whether the run time takes only the class's own family for the builder. */
  readonly needsKin: boolean;
}

/** What may follow a method, over all the states where the order has it. */
interface Role {
  /** Somewhere, more calls are needed after it. */
  needsMore: boolean;
  /** Somewhere, no call of the order may follow it. */
  endsOrder: boolean;
  /** Somewhere, no call at all may follow it. */
  isLast: boolean;
}

const noRole: Readonly<Role> = { needsMore: false, endsOrder: false, isLast: false };

/** Each method of a builder that loses the check, and how. */
export function lostChecks(
  checker: ts.TypeChecker,
  step: StepType,
  isClass: boolean,
): [string, Loss][] {
  const roles = rolesIn(step.definition);
  const needsKin = isClass && !step.definition.immutable;
  return methodsOf(checker, step).flatMap((name): [string, Loss][] => {
    const role = roles.get(name) ?? noRole;
    const method = { checker, step, name, role, needsKin };
    const loss = lossOf(method, signaturesOf(method));
    return loss ? [[name, loss]] : [];
  });
}

/** A method's signatures, or the one of a property's getter. */
function signaturesOf({ checker, step, name }: Member): readonly ts.Signature[] {
  const member = checker.getPropertyOfType(step.class, name);
  if (!member) return [];
  if (!step.definition.grammar.properties.includes(name)) {
    return checker.getTypeOfSymbol(member).getCallSignatures();
  }
  const getters = member.declarations?.filter(ts.isGetAccessor) ?? [];
  return getters.flatMap((getter) => checker.getSignatureFromDeclaration(getter) ?? []);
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
  const isMethod = (name: string): boolean => name !== "then" && !grammar.properties.includes(name);
  return [...new Set([...grammar.methods, ...others.filter(isMethod)])];
}

/** Counts and recursion have endless states, but the first ones show each method's role. */
const mostPlaces = 300;

function rolesIn({ grammar, always }: Definition): Map<string, Role> {
  const roles = new Map<string, Role>();
  const states = new Set<State>([startOf(grammar)]);
  for (const state of states) {
    for (const name of state.allowed()) {
      const next = state.after(name) as State;
      const role = roles.get(name) ?? { ...noRole };
      role.needsMore ||= !next.isWhole && !offersTheSame(state, next);
      role.endsOrder ||= next.allowed().length === 0;
      role.isLast = role.endsOrder && always.length === 0;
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
  if (signatures.some((one) => isMoreThanStep(method, one))) return "moreThanStep";
  const results = signatures.map((signature) => resultOf(method, signature));
  if (results.length > 0 && results.every((result) => result === "value")) {
    // `await` takes its value from the callbacks of `then`, and not from its result.
    if (method.role.needsMore && method.name !== "then") return "noStep";
  }
  const losses = signatures.map((one, index) =>
    lossIn(method, one, results[index] as Result, results),
  );
  return losses.find((loss) => loss !== undefined);
}

function lossIn(
  method: Method,
  signature: ts.Signature,
  result: Result,
  allResults: readonly Result[],
): Loss | undefined {
  const { checker, step, role, name } = method;
  const { declaration, typeParameters } = signature;
  if (typeParameters?.length) {
    const loss = genericLoss(method, signature, result);
    if (loss) return loss;
  }
  // A step rebuilds any other signature, and the callback's parameter is then the instance.
  const isKept = result === "Next" || result === "Becomes" || result === "value";
  if (isKept && hasNextInCallback(method, signature)) return "nextInCallback";
  if (result === "value") {
    // One body serves all overloads, as in a method that both sets and gets. An iterator returns itself.
    const isOnlyResult = allResults.every((other) => other === "value") && !name.startsWith("__@");
    return isOnlyResult && returnsThis(declaration) ? hiddenLoss(method, signature) : undefined;
  }
  if (role.isLast && !step.definition.immutable) {
    const givesStep = result === "this" || result === "Next";
    if (givesStep && returnsNew(checker, declaration)) return "lastIsNew";
    if (!givesStep) return returnsThis(declaration) ? "lastByName" : undefined;
  }
  return returnsOtherObject(method, declaration) ? "notTheBuilder" : undefined;
}

/** For a method that returns `this` under a type that is not the builder. */
function hiddenLoss({ checker, step, role }: Method, signature: ts.Signature): Loss | undefined {
  const returned = signature.getReturnType();
  const isData = alternativesOf(promisedBy(checker, returned) ?? returned).some(isObject);
  if (!role.endsOrder || !isData) return "hiddenThis";
  // The last call of an immutable builder hands back the instance.
  return role.isLast && step.definition.immutable ? undefined : "lastAsData";
}

function genericLoss(method: Method, signature: ts.Signature, result: Result): Loss | undefined {
  const { checker, step, role } = method;
  if (result === "this" && addsToThis(method, signature)) return "genericAddition";
  if (["this", "class", "view"].includes(result)) return "genericThis";
  if (result === "otherArguments") {
    const returned = signature.getReturnType();
    const value = promisedBy(checker, returned) ?? returned;
    if (checker.isTypeAssignableTo(value, step.class)) return "genericErased";
    // The last call hands back the instance, which is just what the signature says.
    if (!role.isLast) return "genericClass";
  }
  return hasGuard(method, signature) ? "genericGuard" : undefined;
}

/** Whether a `this` parameter asks for an object, which only a rebuilt signature can test. */
function hasGuard({ checker }: Method, { thisParameter }: ts.Signature): boolean {
  return !!thisParameter && isObject(checker.getTypeOfSymbol(thisParameter));
}

/** Whether a body visibly returns an object that the run time would not take for the builder. */
function returnsOtherObject(method: Method, declaration: ts.Node | undefined): boolean {
  const { checker, step, needsKin } = method;
  const familyOf = (type: ts.Type): unknown[] =>
    [type, ...basesOf(checker, type)].map((one) => one.getSymbol());
  const body = bodyOf(declaration);
  return (body ? returnedBy(body) : []).some((returned) => {
    const value = valueIn(checker, body as ts.Node, returned);
    const declared = ts.isIdentifier(value) && checker.getSymbolAtLocation(value)?.valueDeclaration;
    if (declared && ts.isParameter(declared)) return !step.definition.immutable;
    if (!ts.isNewExpression(value) && !ts.isObjectLiteralExpression(value)) return false;
    const type = checker.getTypeAtLocation(value);
    const { methods } = step.definition.grammar;
    if (![...methods, method.name].every((name) => type.getProperty(name))) return true;
    return needsKin && !familyOf(type).some((one) => familyOf(step.class).includes(one));
  });
}
