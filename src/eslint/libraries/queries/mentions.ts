import type { TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { type Variable, variablesIn } from "../../flow/state/references.js";
import { memoize } from "../../memoize.js";
import { calledName, isTested, type Node, unitOf, unwrapped, userOf } from "../../syntax.js";
import type { TypedFile } from "../../types/typed-file.js";

/** A variable as it is written at one place, with the fields that are read from it: `options.ids`. */
export interface Mention {
  readonly node: Node;
  readonly text: string;
  /** The function whose test it is part of, if it is part of one. */
  readonly testedIn: Node | undefined;
  /** Whether it is given to a function that may well be a test of it. */
  readonly isChecked: boolean;
  readonly comparison: TSESTree.BinaryExpression | undefined;
}

/** Calls that may be a test of their argument: `assertFilter(filter)`, `Object.keys(filter)`. */
const checkers =
  /^(assert|check|ensure|guard|invariant|must|require|validate|verify)|^(keys|values|entries)$/;

/** The other mentions of a value, of a part of it, or of the object that it is a field of. */
export function mentionsOf(file: TypedFile, node: Node): Mention[] {
  const variable = rootVariableOf(file, node);
  const text = file.source.getText(node);
  const isRelated = (other: Mention): boolean =>
    other.node.range[0] !== node.range[0] &&
    (isWithin(text, other.text) || isWithin(other.text, text));
  return variable ? mentionsIn(file)(variable).filter(isRelated) : [];
}

/** `options.ids` -> the variable `options` */
export function rootVariableOf(file: TypedFile, written: Node): Variable | undefined {
  const node = unwrapped(written);
  if (node.type === "MemberExpression") return rootVariableOf(file, node.object);
  return variablesIn(file.source).get(node);
}

/** `a.b` is within `a`, and `ab` is not. */
function isWithin(part: string, whole: string): boolean {
  return part.startsWith(whole) && !/\w/.test(part[whole.length] ?? "");
}

/** Of mentions that say the same, only the first is kept, so a long function has few. */
const mentionsIn = memoize((file: TypedFile) =>
  memoize(({ references }: Variable): Mention[] => {
    const mentions = new Map<string, Mention>();
    for (const { identifier } of references.filter(({ init }) => !init)) {
      const mention = mentionAt(file, outermostMember(identifier));
      const { text, testedIn, isChecked, comparison } = mention;
      const key = `${text} ${testedIn?.range} ${isChecked} ${comparison && file.source.getText(comparison)}`;
      if (!mentions.has(key)) mentions.set(key, mention);
    }
    return [...mentions.values()];
  }),
);

function mentionAt(file: TypedFile, node: Node): Mention {
  const user = userOf(node);
  return {
    node,
    // Any item of a list stands for the list.
    text: file.source.getText(node).replace(/\[.*/s, ""),
    testedIn: isTested(node) ? unitOf(node) : undefined,
    isChecked: isChecked(file, node),
    comparison: user.type === "BinaryExpression" ? user : undefined,
  };
}

function isChecked(file: TypedFile, node: Node): boolean {
  const call = userOf(node);
  const name = call.type === "CallExpression" ? calledName(call) : undefined;
  // The paths know what `Boolean(id)` says.
  if (!name || name === "Boolean") return false;
  if (isTested(call) || checkers.test(name)) return true;
  const isKept = userOf(call).type === "VariableDeclarator";
  return isKept && !!(file.typeOf(call).flags & ts.TypeFlags.BooleanLike);
}

function outermostMember(node: Node): Node {
  const user = userOf(node);
  return user.type === "MemberExpression" ? outermostMember(user) : node;
}
