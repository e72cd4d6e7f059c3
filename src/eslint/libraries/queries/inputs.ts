import ts from "typescript";
import { variablesIn } from "../../flow/state/references.js";
import type { Guard } from "../../flow/subject.js";
import { type Node, unwrapped, userOf } from "../../syntax.js";
import { alternativesOf, isObject, type TypedFile } from "../../types/typed-file.js";

// What the types say of a value that a function is given.

/** When a parameter, or a field of one, is `undefined` or has nothing in it. */
export function whenInputIsEmpty(file: TypedFile, node: Node): Guard {
  let root = node;
  while (root.type === "MemberExpression") root = unwrapped(root.object);
  const variable = variablesIn(file.source).get(root);
  const declared = variable?.defs[0];
  const isDeclaredOnly = declared?.type === "Variable" && declared.parent.declare;
  if (!variable || (declared?.type !== "Parameter" && !isDeclaredOnly)) return false;
  const type = file.typeOf(node);
  if (isNullable(type) && !alternativesOf(type).some((one) => mayHaveNothing(file, one))) {
    return { isNullish: node };
  }
  if (!alternativesOf(type).every((one) => mayHaveNothing(file, one))) return false;
  // There are too many ways to test a list or an object, so any earlier mention may be one.
  const text = file.source.getText(node);
  const wasMentioned = variable.references.some(({ identifier, init }) => {
    if (init || identifier.range[0] >= node.range[0]) return false;
    const mention = file.source.getText(outermostMember(identifier));
    return mention.startsWith(text) || text.startsWith(mention);
  });
  return !wasMentioned && { isEmpty: node };
}

/** Whether a test can fail, by its types. It cannot after `assertDefined(id)`, or for an object. */
export function canGoEitherWay(file: TypedFile, written: Node): boolean {
  const test = unwrapped(written);
  if (test.type === "UnaryExpression") return canGoEitherWay(file, test.argument);
  if (test.type === "BinaryExpression") return canGoEitherWay(file, test.left);
  if (test.type !== "Identifier" && test.type !== "MemberExpression") return true;
  const type = file.typeOf(test);
  if (isNullable(type)) return true;
  const symbol = file.checker.getSymbolAtLocation(file.compilerNode(test));
  return !isObject(type) && !(symbol && isNullable(file.checker.getTypeOfSymbol(symbol)));
}

function isNullable(type: ts.Type): boolean {
  return type.isUnion() && alternativesOf(type).length < type.types.length;
}

/** An array, or an object whose fields are all optional. */
function mayHaveNothing({ checker }: TypedFile, type: ts.Type): boolean {
  if (checker.isArrayType(type)) return true;
  const fields = isObject(type) ? type.getProperties() : [];
  return fields.length > 0 && fields.every(({ flags }) => flags & ts.SymbolFlags.Optional);
}

function outermostMember(node: Node): Node {
  const user = userOf(node);
  return user.type === "MemberExpression" ? outermostMember(user) : node;
}
