import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { calledName, memberName, methodOf, type Node, unwrapped } from "../../syntax.js";
import type { Condition } from "./paths.js";
import { fieldOf, type Reference, referenceOf } from "./references.js";
import { usageOf } from "./usage.js";

/** What a test asks: whether a condition holds, or whether it fails. */
export interface Question {
  readonly condition: Condition;
  readonly holds: boolean;
  /** For `if (client)`: the reference `client`, and the answer that means it has a value. */
  readonly presence?: { readonly reference: Reference; readonly answer: boolean };
}

/** A reference's truth, whether it is nullish, whether it equals a constant, or another comparison. */
type Kind = "truthy" | "nullish" | "equal" | "other";

interface Known extends Condition {
  readonly kind: Kind;
}

const views = new Set(["keys", "values", "entries"]);

const opposites: Record<string, string> = { "!==": "===", "!=": "==", ">=": "<", "<=": ">" };

/** The conditions of one function. Two tests that ask the same in other words get the same one. */
export class Conditions {
  readonly #source: Readonly<TSESLint.SourceCode>;
  readonly #byReference = new Map<Reference, Map<string, Known>>();
  /** For each reference, the conditions that an assignment to it puts out of date. */
  readonly #readers = new Map<Reference, bigint>();
  #nextBit = 1n;

  constructor(source: Readonly<TSESLint.SourceCode>) {
    this.#source = source;
  }

  about(reference: Reference): bigint {
    return this.#readers.get(reference) ?? 0n;
  }

  aboutAll(isWanted: (reference: Reference) => boolean): bigint {
    const wanted = [...this.#readers].filter(([reference]) => isWanted(reference));
    return wanted.reduce((all, [, conditions]) => all | conditions, 0n);
  }

  /** Nothing, for a test that may give another answer each time, such as a call. */
  askedBy(test: Node): Question | undefined {
    const node = unwrapped(test);
    if (node.type === "BinaryExpression") return this.#comparison(node);
    if (node.type === "CallExpression" && calledName(node) === "isNonEmpty" && node.arguments[0]) {
      return this.hasItems(node.arguments[0]);
    }
    const reference = this.subjectOf(node);
    return reference && this.isTruthy(reference);
  }

  isTruthy(reference: Reference): Question {
    const condition = this.#condition(reference, "truthy");
    return { condition, holds: true, presence: { reference, answer: true } };
  }

  hasItems(list: Node): Question | undefined {
    const count = this.#countOf(list);
    return count && this.isTruthy(count);
  }

  isNullish(node: Node): Question | undefined {
    const reference = this.subjectOf(node);
    if (!reference) return undefined;
    const condition = this.#condition(reference, "nullish");
    return { condition, holds: true, presence: { reference, answer: false } };
  }

  equals(left: Node, right: Node): Question | undefined {
    if (isNullishLiteral(right)) return this.isNullish(left);
    const reference = this.subjectOf(left);
    if (!reference) return undefined;
    if (right.type !== "Literal") return this.#against(reference, "===", right);
    if (right.value === true) return this.isTruthy(reference);
    if (!right.value) return negated(this.isTruthy(reference));
    return { condition: this.#condition(reference, "equal", String(right.value)), holds: true };
  }

  #comparison({ left, operator, right }: TSESTree.BinaryExpression): Question | undefined {
    const opposite = opposites[operator];
    return opposite
      ? negated(this.#compare(left, opposite, right))
      : this.#compare(left, operator, right);
  }

  #compare(left: Node, operator: string, right: Node): Question | undefined {
    if (operator === "===" || operator === "==") {
      const isReversed = left.type === "Literal" || isNullishLiteral(left);
      return isReversed ? this.equals(right, left) : this.equals(left, right);
    }
    const [subject, other] = operator === "in" ? [right, left] : [left, right];
    const reference = this.subjectOf(subject);
    if (!reference) return undefined;
    // As for a count or a length, which is not negative.
    const bound = right.type === "Literal" ? right.value : undefined;
    if (operator === ">" && bound === 0) return this.isTruthy(reference);
    if (operator === "<" && bound === 1) return negated(this.isTruthy(reference));
    return this.#against(reference, operator, other);
  }

  #against(reference: Reference, operator: string, right: Node): Question | undefined {
    const other = this.subjectOf(right);
    if (!other && right.type !== "Literal") return undefined;
    const text = `${operator} ${this.#source.getText(right)}`;
    const condition = this.#condition(reference, "other", text);
    this.#readBy(other, condition);
    return { condition, holds: true };
  }

  /** What a test is about. Nothing, if that is no variable or field, or if a closure may set it. */
  subjectOf(written: Node): Reference | undefined {
    const node = unwrapped(written);

    if (node.type === "UnaryExpression" && node.operator === "typeof") {
      const owner = this.subjectOf(node.argument);
      return owner && fieldOf(owner, "[typeof]");
    }
    if (node.type === "MemberExpression" && ["length", "size"].includes(memberName(node) ?? "")) {
      return this.#countOf(node.object);
    }
    const reference = referenceOf(this.#source, node);
    return reference?.variable && usageOf(reference.variable).isSetByClosure
      ? undefined
      : reference;
  }

  /** `Object.keys(filter)`, `Object.entries(filter)` and `filter` itself have one count. */
  #countOf(written: Node): Reference | undefined {
    const list = unwrapped(written);
    const isView = list.type === "CallExpression" && views.has(calledName(list) ?? "");
    const source = isView ? (list.arguments[0] ?? methodOf(list)?.object) : list;
    const reference = source && this.subjectOf(source);
    return reference && fieldOf(reference, "length");
  }

  #condition(reference: Reference, kind: Kind, text = ""): Condition {
    const known = this.#byReference.get(reference) ?? new Map<string, Known>();
    this.#byReference.set(reference, known);
    const found = known.get(kind + text);
    if (found) return found;
    const added: Known = { kind, bit: this.#nextBit, rivals: 0n };
    this.#nextBit <<= 1n;
    for (const other of known.values()) {
      if (!areRivals(kind, other.kind)) continue;
      other.rivals |= added.bit;
      added.rivals |= other.bit;
    }
    known.set(kind + text, added);
    this.#readBy(reference, added);
    return added;
  }

  #readBy(reference: Reference | undefined, { bit }: Condition): void {
    for (let part = reference; part; part = part.owner)
      this.#readers.set(part, this.about(part) | bit);
  }
}

function areRivals(one: Kind, other: Kind): boolean {
  if (one === "other" || other === "other") return false;
  return one === "nullish" || other === "nullish" || (one === "equal" && other === "equal");
}

export function negated(question: Question | undefined): Question | undefined {
  if (!question) return undefined;
  const { condition, holds, presence } = question;
  if (!presence) return { condition, holds: !holds };
  return { condition, holds: !holds, presence: { ...presence, answer: !presence.answer } };
}

export function isNullishLiteral(node: Node): boolean {
  if (node.type === "Identifier") return node.name === "undefined";
  return node.type === "Literal" && node.raw === "null";
}
