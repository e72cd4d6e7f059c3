import ts from "typescript";
import { isFromStepchain } from "../types/packages.js";
import type { StepType } from "../types/steps.js";
import { alternativesOf, isObject, promisedBy, propertyType } from "../types/typed-file.js";

// How a method's result is declared. The twin in types is src/step/results.ts.

/** A `view` is a base class or an interface of the class. */
export type Result = "Next" | "Becomes" | "this" | "class" | "otherArguments" | "view" | "value";

export interface Member {
  readonly checker: ts.TypeChecker;
  readonly step: StepType;
  readonly name: string;
}

const ranks: readonly Result[] = ["otherArguments", "class", "view"];

export function resultOf(method: Member, signature: ts.Signature): Result {
  const { checker } = method;
  const settled = (type: ts.Type): ts.Type[] =>
    alternativesOf(type).flatMap((one) => {
      const value = promisedBy(checker, one);
      if (value) return settled(value);
      const isForeignPromise = isObject(one) && kindOf(method, one) === "value";
      return alternativesOf((isForeignPromise && checker.getAwaitedType(one)) || one);
    });
  const written = settled(asWritten(checker, signature).getReturnType());
  const followed = written.find(isNextOrBecomes) as ts.IndexedAccessType | undefined;
  const inClass = followed && propertyType(checker, followed.objectType, "inClass");
  if (inClass) return isThisType(inClass) ? "Next" : "Becomes";

  const kinds = settled(signature.getReturnType()).map((type) => kindOf(method, type));
  const result = ranks.find((rank) => kinds.includes(rank)) ?? "value";
  return result !== "value" && written.some(isThisType) ? "this" : result;
}

/** On the class's own type, `this` has already become the class. The declaration still has it. */
function asWritten(checker: ts.TypeChecker, signature: ts.Signature): ts.Signature {
  const { declaration } = signature;
  if (!declaration || ts.isJSDocSignature(declaration)) return signature;
  return checker.getSignatureFromDeclaration(declaration) ?? signature;
}

/** The intersections that a signature is declared to return, or to resolve to. */
function intersectionsIn({ checker }: Member, signature: ts.Signature): ts.IntersectionType[] {
  return alternativesOf(asWritten(checker, signature).getReturnType())
    .flatMap((type) => alternativesOf(promisedBy(checker, type) ?? type))
    .filter((type) => type.isIntersection());
}

/** As in `this & { type: Type }`. */
export function addsToThis(member: Member, signature: ts.Signature): boolean {
  return intersectionsIn(member, signature).some(isThisType);
}

/** As in `Next<this> & { size: number }`, or in `this & (() => this)`. No step is either. */
export function isMoreThanStep(member: Member, signature: ts.Signature): boolean {
  const isCallable = (type: ts.Type): boolean => type.getCallSignatures().length > 0;
  return intersectionsIn(member, signature).some(
    ({ types }) =>
      types.some(isNextOrBecomes) || (types.some(isThisType) && types.some(isCallable)),
  );
}

/** As in `group(use: (inner: Next<this>) => void)`. */
export function hasNextInCallback({ checker }: Member, signature: ts.Signature): boolean {
  const parametersOf = ({ parameters }: ts.Signature): ts.Type[] =>
    parameters.flatMap((parameter) => alternativesOf(checker.getTypeOfSymbol(parameter)));
  // A callback may also come in a list, or in an object of options.
  const heldBy = (type: ts.Type): readonly ts.Type[] => {
    if (checker.isArrayType(type)) return checker.getTypeArguments(type as ts.TypeReference);
    if (!isObject(type)) return [];
    return type.getProperties().flatMap((one) => alternativesOf(checker.getTypeOfSymbol(one)));
  };
  return parametersOf(asWritten(checker, signature))
    .flatMap((type) => [type, ...heldBy(type)])
    .flatMap((type) => type.getCallSignatures())
    .flatMap(parametersOf)
    .some(isNextOrBecomes);
}

/** Both are an indexed access that waits for `this`, under whatever alias. */
function isNextOrBecomes(type: ts.Type): boolean {
  if (!(type.flags & ts.TypeFlags.IndexedAccess)) return false;
  const { objectType } = type as ts.IndexedAccessType;
  return isFromStepchain(objectType.getProperty("onStep"));
}

function isThisType(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isThisType);
  if (type.flags & ts.TypeFlags.TypeParameter) {
    return !!(type.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface));
  }
  const [whole] = type.aliasSymbol?.name === "Omit" ? (type.aliasTypeArguments ?? []) : [];
  return !!whole && isThisType(whole);
}

function kindOf({ checker, step, name }: Member, type: ts.Type): Result {
  if (type === step.class || isThisType(type)) return "class";
  if (!isObject(type)) return "value";
  if (type.getSymbol() && type.getSymbol() === step.class.getSymbol()) return "otherArguments";
  if (checker.isTypeAssignableTo(type, step.class)) return "class";
  const { methods, properties } = step.definition.grammar;
  const needed = [...methods, name].filter((one) => !properties.includes(one));
  const has = (method: string): boolean => !!checker.getPropertyOfType(type, method);
  const signaturesOf = (method: string): readonly ts.Signature[] =>
    propertyType(checker, type, method)?.getCallSignatures() ?? [];
  const leadsTo = (method: string, names: readonly string[]): boolean =>
    signaturesOf(method).some((signature) => {
      const result = signature.getReturnType();
      const value = checker.getAwaitedType(result) ?? result;
      return names.some((one) => checker.getPropertyOfType(value, one));
    });

  const keys = checker.getPropertiesOfType(type);
  const classKeys = new Set(step.class.getProperties().map((key) => key.escapedName));
  if (keys.every((key) => classKeys.has(key.escapedName))) {
    const isHandle =
      !has(name) &&
      keys.every((key) => signaturesOf(key.name).length > 0 && !leadsTo(key.name, needed));
    return needed.some(has) && !isHandle ? "view" : "value";
  }
  const isCollection = /^(Readonly)?(Array|Map|Set)$/.test(type.getSymbol()?.name ?? "");
  return needed.every(has) && leadsTo(name, [name]) && !isCollection ? "otherArguments" : "value";
}
