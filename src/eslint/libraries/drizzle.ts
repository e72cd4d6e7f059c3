import type ts from "typescript";
import type { Refused } from "../flow/findings.js";
import { variablesIn } from "../flow/state/references.js";
import { usageOf } from "../flow/state/usage.js";
import type { TypeSpecifier } from "../order-entry.js";
import {
  type Call,
  calledName,
  callOn,
  callsOn,
  focusOf,
  type Node,
  unwrapped,
  userOf,
} from "../syntax.js";
import { isFromPackage } from "../types/packages.js";
import { matcherFor } from "../types/specifiers.js";
import type { TypedFile } from "../types/typed-file.js";
import { EmptyFilters } from "./queries/empty-filters.js";
import {
  endingAnywhere,
  explainEveryRow,
  promiseMethods,
  runWantedOf,
} from "./queries/every-row.js";
import { neverRun } from "./queries/never-run.js";
import { type ReadyOrder, to } from "./ready-order.js";

const dialects = ["Pg", "MySql", "SQLite", "SingleStore", "Gel", "Cockroach", "MsSql"];
const runs = [...promiseMethods, "execute", "prepare", "iterator", "run", "all", "get", "values"];
const joins = ["innerJoin", "rightJoin"];

/** "Delete" -> `PgDeleteBase`, `MySqlDeleteBase` and so on. */
function typesOf(...kinds: string[]): TypeSpecifier {
  const name = dialects.flatMap((dialect) => kinds.map((kind) => `${dialect}${kind}Base`));
  return { from: "package", package: "drizzle-orm", name };
}

const deletes = typesOf("Delete");
const writes = typesOf("Insert", "Update", "Delete");
const isOf = (file: TypedFile, types: TypeSpecifier): ((type: ts.Type) => boolean) =>
  matcherFor(file.program, [types], runs);

const filteredWrites: ReadyOrder = {
  entry: {
    type: typesOf("Delete", "Update"),
    order: endingAnywhere("everyRow", {
      everyRow: to("someRows", ["where", ...joins]),
      someRows: to("someRows", ["where", ...joins, ...runs]),
    }),
  },
  meaningOf(call, file) {
    const [filter] = call.arguments;
    if (calledName(call) !== "where" || !filter) return undefined;
    const empty = new EmptyFilters(file, call, (inner) => operandsOf(inner, file));
    return { call: "where", unless: empty.whenEmpty(filter) };
  },
  callByOthers: (value, file) =>
    isRunByDrizzle(value, file) ? "execute" : runWantedOf(file, value, runs, isOf(file, writes)),
  explain(finding, file) {
    if (finding.kind !== "refused") return undefined;
    return explainEveryRow(finding, isOf(file, deletes)(file.typeOf(finding.chain.start)));
  },
  findUnused: (nodes, file) =>
    neverRun(nodes, file, { isQuery: isOf(file, writes), runs }).map((node) => ({
      node,
      text: "This write never runs: Drizzle runs a query only when it is awaited or executed. Add await, or run() with a synchronous driver",
    })),
};

/** These take the query as it is, after which it may be used again with another filter. */
const uses = [...runs, "as", "toSQL", "getSQL"];

const singleWhere: ReadyOrder = {
  entry: {
    type: typesOf("Delete", "Update", "Select", "SelectQueryBuilder"),
    order: endingAnywhere("open", {
      open: { where: "filtered", ...to("open", uses) },
      filtered: to("open", uses),
    }),
  },
  startsIn(node) {
    const where = callOn(node);
    if (!where || calledName(where) !== "where") return false;
    return node.type !== "CallExpression" || mayGetAnotherWhere(where);
  },
  explain(finding, file) {
    if (finding.kind !== "refused" || repeatsFirstFilter(finding, file)) return undefined;
    const { line } = focusOf(finding.last).loc.start;
    return `This where() replaces the one on line ${line}, so that filter no longer applies. Join the conditions with and(), in a single where()`;
  },
};

export const drizzle: ReadyOrder[] = [filteredWrites, singleWhere];

function isDrizzles(call: Call, names: readonly string[], file: TypedFile): boolean {
  const declaration = names.includes(calledName(call) ?? "") && file.calledBy(call);
  return !!declaration && isFromPackage(declaration, "drizzle-orm");
}

/** `and` and `or` leave out `undefined`, and give it if nothing is left. */
function operandsOf(call: Call, file: TypedFile): Node[] | undefined {
  return isDrizzles(call, ["and", "or"], file) ? call.arguments : undefined;
}

/** `db.execute(query)`, `db.batch([query])` and `db.$with("name").as(query)`. */
function isRunByDrizzle(value: Node, file: TypedFile): boolean {
  const user = userOf(value);
  const call = user.type === "ArrayExpression" ? userOf(user) : user;
  return call.type === "CallExpression" && isDrizzles(call, [...runs, "batch", "as"], file);
}

/** Most chains are run at once. To pass those over spares the compiler their costly types. */
function mayGetAnotherWhere(call: Call): boolean {
  const later = callsOn(call);
  if (later.some((one) => calledName(one) === "where")) return true;
  const user = userOf(later.at(-1) ?? call);
  return /^(VariableDeclarator|(Assignment|Conditional)Expression)$/.test(user.type);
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
