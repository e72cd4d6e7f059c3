import type ts from "typescript";
import type { TypeSpecifier } from "../../order-entry.js";
import { calledName, type Node, userOf } from "../../syntax.js";
import { matcherFor } from "../../types/specifiers.js";
import type { TypedFile } from "../../types/typed-file.js";
import { EmptyFilters } from "../queries/empty-filters.js";
import {
  endingAnywhere,
  explainEveryRow,
  isUnfiltered,
  runWantedOf,
} from "../queries/every-row.js";
import { neverRun } from "../queries/never-run.js";
import { type ReadyOrder, to } from "../ready-order.js";
import { isDrizzles, operandsOf, runs, typesOf } from "./names.js";

const joins = ["innerJoin", "rightJoin"];
const deletes = typesOf("Delete");
const writes = typesOf("Insert", "Update", "Delete");
const isOf = (file: TypedFile, types: TypeSpecifier): ((type: ts.Type) => boolean) =>
  matcherFor(file.program, [types], runs);

export const filteredWrites: ReadyOrder = {
  entry: {
    type: typesOf("Delete", "Update"),
    order: endingAnywhere("everyRow", {
      everyRow: to("someRows", ["where", ...joins]),
      someRows: to("someRows", ["where", ...joins, ...runs]),
    }),
  },
  sign: /^\.(delete\.where|update\.set)\b/,
  isUnfiltered,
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

/** `db.execute(query)`, `db.batch([query])` and `db.$with("name").as(query)`. */
function isRunByDrizzle(value: Node, file: TypedFile): boolean {
  const user = userOf(value);
  const call = user.type === "ArrayExpression" ? userOf(user) : user;
  return call.type === "CallExpression" && isDrizzles(call, [...runs, "batch", "as"], file);
}
