import ts from "typescript";
import { grammarOf } from "../../order/grammar.js";
import { DefinitionError } from "../../order/problems.js";
import type { Grammar, StateTable } from "../../order/tree.js";
import { memoize } from "../memoize.js";
import { type State, startOf } from "../state.js";
import { alternativesOf, propertyType } from "./typed-file.js";

// Reads a step's order and state back from its type. See `StepParts` in src/step.

/** What `fluent` was given. */
export interface Definition {
  readonly order: string | StateTable;
  readonly rules: Record<string, string> | undefined;
  readonly grammar: Grammar;
  readonly immutable: boolean;
  readonly always: readonly string[] | "*";
}

export interface StepType {
  readonly class: ts.Type;
  readonly definition: Definition;
  /** Where the step may be: several states after `$if`, and none that is known after `$dynamic`. */
  readonly states: readonly State[];
}

/** Nothing for a union of steps that differ, or for any other type. */
export function stepOf(checker: ts.TypeChecker, type: ts.Type): StepType | undefined {
  const [step, ...others] = alternativesOf(type).map(readersFor(checker));
  if (!step || others.some((other) => other?.definition !== step.definition)) return undefined;
  return { ...step, states: [step, ...others].flatMap((one) => one?.states ?? []) };
}

const readersFor = memoize((checker: ts.TypeChecker) => {
  const definitionOf = memoize((type: ts.Type) => readDefinition(checker, type));
  return memoize((type: ts.Type): StepType | undefined => {
    const marker = propertyType(checker, checker.getApparentType(type), "~step");
    const [state] = marker ? checker.getTypeArguments(marker as ts.TypeReference) : [];
    const part = (name: string): ts.Type | undefined => state && propertyType(checker, state, name);
    const [Class, rest, written] = ["class", "rest", "definition"].map(part);
    const definition = written && definitionOf(written);
    if (!Class || !rest || !definition) return undefined;
    const rests = checker.isTupleType(rest) ? itemsOf(checker, rest) : [rest];
    return {
      class: Class,
      definition,
      states: rests.flatMap((one) => stateAt(definition, one) ?? []),
    };
  });
});

function itemsOf(checker: ts.TypeChecker, tuple: ts.Type): readonly ts.Type[] {
  return checker.getTypeArguments(tuple as ts.TypeReference);
}

/** The value that a literal type stands for. A symbol, or any wider type, gives `undefined`. */
function literalOf(checker: ts.TypeChecker, type: ts.Type): unknown {
  if (type.isStringLiteral()) return type.value;
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  if (checker.isTupleType(type))
    return itemsOf(checker, type).map((one) => literalOf(checker, one));
  if (checker.isArrayType(type)) {
    return itemsOf(checker, type)
      .flatMap(alternativesOf)
      .map((one) => literalOf(checker, one));
  }
  if (!(type.flags & ts.TypeFlags.Object)) return undefined;
  const entry = (one: ts.Symbol): [string, unknown] => [
    one.name,
    literalOf(checker, checker.getTypeOfSymbol(one)),
  ];
  return Object.fromEntries(type.getProperties().map(entry));
}

interface Options {
  rules?: Record<string, string>;
  immutable?: boolean;
  properties?: string[];
  always?: (string | undefined)[] | "*";
}

function readDefinition(checker: ts.TypeChecker, type: ts.Type): Definition | undefined {
  const [order, options] = [literalOf(checker, type)].flat() as [Definition["order"], Options?];
  const { rules, properties, immutable = false, always = [] } = options ?? {};
  const grammar = grammarIfSound(order, rules, properties);
  const names = always === "*" ? always : always.map((name) => name ?? "[symbol]");
  return grammar && { order, rules, grammar, immutable, always: names };
}

/** A bad definition is the compiler's to report, and one that is generic cannot be read. */
function grammarIfSound(
  order: Definition["order"],
  rules: Options["rules"],
  properties: readonly string[] | undefined,
): Grammar | undefined {
  try {
    return grammarOf(order, rules ? { rules, properties } : { properties });
  } catch (error) {
    if (error instanceof DefinitionError) return undefined;
    throw error;
  }
}

const statesIn = memoize((_definition: Definition) => new Map<string, State | undefined>());

/** What is left of an order is an order too, and its start is the step's state. */
function stateAt(definition: Definition, rest: ts.Type): State | undefined {
  const texts = alternativesOf(rest).map((one) => (one.isStringLiteral() ? one.value : undefined));
  if (texts.length === 0 || !texts.every((text) => text !== undefined)) return undefined;
  const { order, rules } = definition;
  if (typeof order !== "string" && texts.length > 1) return undefined;
  const left = typeof order === "string" ? texts.map(asOrder).join(" | ") : `${texts[0]}`;
  const states = statesIn(definition);
  if (!states.has(left)) {
    const grammar = grammarIfSound(
      typeof order === "string" ? left : { ...order, start: left },
      rules,
      definition.grammar.properties,
    );
    states.set(left, grammar && startOf(grammar));
  }
  return states.get(left);
}

/** Undoes the spellings of src/order/read.ts: "a|b, [c & d]" -> "(a|b) ((c & d))" */
function asOrder(rest: string): string {
  // The notation has no empty order, but a call that is made no times is one.
  if (rest === "") return "nothing{0}";
  const items = rest.replaceAll("[", "(").replaceAll("]", ")").split(", ");
  return items.map((item) => `(${item})`).join(" ");
}
