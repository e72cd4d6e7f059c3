import type { TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { isNullishLiteral } from "../../flow/state/conditions.js";
import type { Guard } from "../../flow/subject.js";
import { calledName, type Node, unitOf, unwrapped, userOf } from "../../syntax.js";
import { alternativesOf, isObject, type TypedFile } from "../../types/typed-file.js";
import { mentionsOf, rootVariableOf } from "./mentions.js";

/** What can be told of the values that a filter is made from, by their types and earlier mentions. */
export class Inputs {
  readonly #file: TypedFile;
  /** The call that takes the filter. */
  readonly #where: TSESTree.CallExpression;

  constructor(file: TypedFile, where: TSESTree.CallExpression) {
    this.#file = file;
    this.#where = where;
  }

  /** Whether a value is a parameter, or a field of one, whose type is the function's own promise. */
  isGiven(node: Node): boolean {
    const declared = rootVariableOf(this.#file, node)?.defs[0];
    if (declared?.type === "Variable") return !!declared.parent.declare;
    if (declared?.type !== "Parameter") return false;
    const isInferred =
      !declared.name.typeAnnotation && userOf(declared.node).type === "CallExpression";
    return !isInferred;
  }

  /** When a value is `undefined` or has nothing in it, if its type allows that. */
  whenEmpty(node: Node): Guard {
    if (this.#wasChecked(node)) return false;
    const type = this.#file.typeOf(node);
    const mayBeHollow = alternativesOf(type).map((one) => mayHaveNothing(this.#file, one));
    if (!mayBeHollow.includes(true)) return isNullable(type) && { isNullish: node };
    // There are too many ways to test a list or an object, so any earlier mention may be one.
    const wasMentioned = mentionsOf(this.#file, node).some(
      (one) => one.node.range[0] < node.range[0],
    );
    return !mayBeHollow.includes(false) && !wasMentioned && { isEmpty: node };
  }

  /** Whether a test can go either way, as far as the paths to the filter do not rule one out. */
  canGoEitherWay(written: Node): boolean {
    const test = unwrapped(written);
    if (test.type === "UnaryExpression") return this.canGoEitherWay(test.argument);
    if (test.type === "LogicalExpression") {
      return this.canGoEitherWay(test.left) || this.canGoEitherWay(test.right);
    }
    if (test.type === "BinaryExpression") {
      const subject = test.operator === "in" ? test.right : test.left;
      if (isNullishLiteral(test.right)) return this.canGoEitherWay(subject);
      return !this.#wasChecked(subject) && !this.#isOneOfCases(subject, test);
    }
    if (test.type === "CallExpression" && calledName(test) !== "Boolean")
      return !this.#isRepeated(test);
    if (test.type !== "Identifier" && test.type !== "MemberExpression") return true;
    if (this.#wasChecked(test)) return false;
    const { checker, typeOf, compilerNode } = this.#file;
    if (isNullable(typeOf(test))) return true;
    // An object is truthy, and a value that the compiler has narrowed has been tested.
    const symbol = checker.getSymbolAtLocation(compilerNode(test));
    return !isObject(typeOf(test)) && !(symbol && isNullable(checker.getTypeOfSymbol(symbol)));
  }

  /** The paths do not know that `Array.isArray(id)` gives the same answer twice. */
  #isRepeated(call: Node): boolean {
    const { source } = this.#file;
    return source.getText(unitOf(call)).split(source.getText(call)).length > 2;
  }

  /** `kind === "a"` and `kind === "b"` may cover a union between them. */
  #isOneOfCases(subject: Node, test: TSESTree.BinaryExpression): boolean {
    const { source } = this.#file;
    return mentionsOf(this.#file, subject).some(
      ({ comparison }) =>
        comparison?.operator === test.operator &&
        source.getText(comparison) !== source.getText(test),
    );
  }

  /** Whether a test that the paths do not know of has come first: in a call, or in an outer function. */
  #wasChecked(node: Node): boolean {
    const unit = unitOf(this.#where);
    return mentionsOf(this.#file, node)
      .filter((one) => one.node.range[0] < this.#where.callee.range[1])
      .some(({ isChecked, testedIn }) => isChecked || (testedIn && testedIn !== unit));
  }
}

function isNullable(type: ts.Type): boolean {
  return type.isUnion() && alternativesOf(type).length < type.types.length;
}

/** An array, a record, or an object whose fields are all optional. */
function mayHaveNothing({ checker }: TypedFile, type: ts.Type): boolean {
  if (checker.isArrayType(type)) return true;
  const fields = isObject(type) ? type.getProperties() : [];
  const isRecord = isObject(type) && checker.getIndexInfosOfType(type).length > 0;
  return (
    (isRecord || fields.length > 0) && fields.every(({ flags }) => flags & ts.SymbolFlags.Optional)
  );
}
