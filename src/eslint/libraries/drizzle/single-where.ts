import type { Refused } from "../../flow/findings.js";
import { variablesIn } from "../../flow/state/references.js";
import { usageOf } from "../../flow/state/usage.js";
import {
  type Call,
  calledName,
  callOn,
  callsOn,
  focusOf,
  methodOf,
  type Node,
  unwrapped,
  userOf,
} from "../../syntax.js";
import type { TypedFile } from "../../types/typed-file.js";
import { endingAnywhere } from "../queries/every-row.js";
import { type ReadyOrder, to } from "../ready-order.js";
import { Helpers } from "./helpers.js";
import { operandsOf, runs, typesOf } from "./names.js";

/** These take the query as it is, after which it may be used again with another filter. */
const uses = [...runs, "as", "toSQL", "getSQL"];

export const singleWhere: ReadyOrder = {
  entry: {
    type: typesOf("Delete", "Update", "Select", "SelectQueryBuilder"),
    order: endingAnywhere("open", {
      open: { where: "filtered", ...to("open", uses) },
      filtered: to("open", uses),
    }),
  },
  startsIn(node) {
    const where = callOn(node);
    if (node.type !== "CallExpression") return !!where && isWhere(where);
    // A helper may have added a first `where`. A link in Drizzle's own chain is no helper.
    if (methodOf(node)?.object.type !== "CallExpression" && mayGetAnotherWhere(node)) return true;
    return !!where && isWhere(where) && mayGetAnotherWhere(where);
  },
  callByHelper: (call, file) => new Helpers(file, uses).filterOf(call) && "where",
  callByOthers: (value, file) => new Helpers(file, uses).filterFor(value) && "where",
  explain(finding, file) {
    if (finding.kind !== "refused") return undefined;
    const { last, node, isByOthers } = finding;
    const second = isByOthers ? userOf(node) : node;
    const isDirect = isWhere(last) && isWhere(second);
    if (isDirect ? repeatsFirstFilter(finding, file) : mayRepeat(last, second, file))
      return undefined;
    const { line } = focusOf(last).loc.start;
    const earlier = isWhere(last) ? "" : ` that ${calledName(last as Call)}() adds`;
    const later = isWhere(second)
      ? "This where()"
      : `The where() in ${calledName(second as Call)}()`;
    return `${later} replaces the one${earlier} on line ${line}, so that filter no longer applies. Join the conditions with and(), in a single where()`;
  },
};

/** Most chains are run at once. To pass those over spares the compiler their costly types. */
function mayGetAnotherWhere(call: Call): boolean {
  const later = callsOn(call);
  if (later.some(isWhere)) return true;
  const user = userOf(later.at(-1) ?? call);
  return /^(VariableDeclarator|(Assignment|Call|Conditional)Expression)$/.test(user.type);
}

function isWhere(node: Node): boolean {
  return node.type === "CallExpression" && calledName(node) === "where";
}

/**
 * A helper has its own names for values, so only the start of its conditions can be compared:
 * `and(eq(books.owner, id), more)` may repeat `eq(books.owner, owner)`. So may a filter that the
 * one call is given and the other spells out.
 */
function mayRepeat(first: Node, second: Node, file: TypedFile): boolean {
  const textOf = (call: Node): string => {
    const [own] = isWhere(call) ? (call as Call).arguments : [];
    const filter = own ? file.compilerNode(own) : new Helpers(file, uses).filterOf(call as Call);
    const given = own
      ? []
      : (call as Call).arguments.slice(1).map((one) => file.source.getText(one));
    return [filter?.getText(), ...given].join().replace(/\s/g, "");
  };
  const [earlier, later] = [textOf(first), textOf(second)];
  const starts = earlier.replace(/^and\(/, "").match(/\w+\([^,()]*/g) ?? earlier.split(",");
  return earlier === later || (/\band\(/.test(later) && starts.some((one) => later.includes(one)));
}

/** After `where(a)`, `where(and(a, b))` loses nothing. */
function repeatsFirstFilter({ last, node }: Refused, file: TypedFile): boolean {
  const [first, second] = [last, node].map((where) => (where as Call).arguments[0]);
  if (!first || !second) return true;
  const within = (one: Node): Node[] => [one, ...conditionsIn(one, file).flatMap(within)];
  // In a loop, the one call has another filter in each round, unless it collects them.
  if (first === second) return within(first).some((one) => mayCollect(one, file));
  const textOf = (one: Node): string => file.source.getText(one).replace(/\s/g, "");
  const repeated = new Set(["undefined", ...within(second).map(textOf)]);
  const isRepeated = (one: Node): boolean => {
    const parts = conditionsIn(one, file);
    return repeated.has(textOf(one)) || (parts.length > 0 && parts.every(isRepeated));
  };
  return isRepeated(first);
}

/** What a filter is made of: the operands of `and`, the items of a list, or a constant's value. */
function conditionsIn(written: Node, file: TypedFile): Node[] {
  const node = unwrapped(written);
  if (node.type === "CallExpression") return operandsOf(node, file) ?? [];
  if (node.type === "SpreadElement") return [node.argument];
  if (node.type === "ArrayExpression") return node.elements.filter((one) => one !== null);
  const declared = variablesIn(file.source).get(node)?.defs[0]?.node;
  if (declared?.type !== "VariableDeclarator" || declared.parent.kind !== "const") return [];
  return declared.init && declared.range[1] < node.range[0] ? [declared.init] : [];
}

function mayCollect(node: Node, file: TypedFile): boolean {
  const variable = variablesIn(file.source).get(node);
  return node.type === "SpreadElement" || (!!variable && usageOf(variable).isReassigned);
}
