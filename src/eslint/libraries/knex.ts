import type ts from "typescript";
import type { Meaning } from "../flow/subject.js";
import { type Call, calledName, isCallback, type Node, promiseMethods, userOf } from "../syntax.js";
import { bodyOf } from "../types/bodies.js";
import { isFromPackage } from "../types/packages.js";
import { matcherFor } from "../types/specifiers.js";
import type { TypedFile } from "../types/typed-file.js";
import { parameterFor } from "../types/uses.js";
import { returnsItsOwn, whenLeaked } from "./leaks.js";
import { EmptyFilters } from "./queries/empty-filters.js";
import {
  endingAnywhere,
  explainEveryRow,
  hasCalled,
  isUnfiltered,
  runWantedOf,
} from "./queries/every-row.js";
import { whenCallbackSkips } from "./queries/fills.js";
import { neverRun } from "./queries/never-run.js";
import { type ReadyOrder, to } from "./ready-order.js";

// biome-ignore format: a table
const kinds = [
  "", "In", "Raw", "Null", "Not", "NotIn", "NotNull", "Exists", "NotExists", "Between", "NotBetween",
  "Like", "ILike", "Wrapped", "Column", "NotColumn", "JsonObject", "NotJsonObject", "JsonPath",
  "JsonSupersetOf", "JsonNotSupersetOf", "JsonSubsetOf", "JsonNotSubsetOf",
];
const wheres = ["where", "andWhere", "orWhere"];
/** In MySQL, these choose the rows of an update or a delete. */
const joins = ["join", "innerJoin", "rightJoin", "joinRaw"];
const filters = [...wheres.flatMap((word) => kinds.map((kind) => word + kind)), ...joins];
const deletes = ["del", "delete"];
const writes = [...deletes, "update", "increment", "decrement"];
const runs = [...promiseMethods, "stream", "pipe", "asCallback"];

const queryType = { from: "package", package: "knex", name: "QueryBuilder" } as const;
const instanceType = { ...queryType, name: "Knex" };
const isQueryIn = (file: TypedFile): ((type: ts.Type) => boolean) =>
  matcherFor(file.program, [queryType], runs);

export const knex: ReadyOrder[] = [
  {
    entry: {
      type: queryType,
      // One type serves every kind of query, and `where` may come before `delete` or after it.
      order: endingAnywhere("readsAll", {
        readsAll: {
          ...to("readsSome", filters),
          ...to("writesAll", writes),
          ...to("readsAll", [...runs, "clearWhere"]),
        },
        readsSome: {
          ...to("readsSome", [...filters, ...runs]),
          ...to("writesSome", writes),
          clearWhere: "readsAll",
        },
        writesAll: { ...to("writesSome", filters), ...to("writesAll", [...writes, "clearWhere"]) },
        writesSome: {
          ...to("writesSome", [...filters, ...writes, ...runs]),
          clearWhere: "writesAll",
        },
      }),
    },
    sign: /^\.?(knex|db|trx|table)\b.*\.(del|delete|update)\b/,
    isUnfiltered,
    isNewByType,
    meaningOf,
    callByOthers(value, file) {
      const user = userOf(value);
      const isCommonTable = user.type === "CallExpression" && isKnexWith(user, file);
      return isCommonTable ? "then" : runWantedOf(file, value, runs, isQueryIn(file));
    },
    explain(finding) {
      if (finding.kind !== "refused" || hasCalled(finding, joins)) return undefined;
      return explainEveryRow(finding, hasCalled(finding, deletes));
    },
    findUnused: (nodes, file) =>
      neverRun(nodes, file, {
        isQuery: isQueryIn(file),
        runs: [...runs, "modify"],
        writers: [...writes, "insert", "upsert", "truncate"],
      }).map((node) => ({
        node,
        text: "This write never runs: Knex runs a query only when it is awaited. Add await",
      })),
  },
  {
    entry: {
      type: { ...queryType, name: "Transaction" },
      // A late rollback does nothing, so a `catch` may make one whatever has happened.
      order: "(commit | rollback) rollback*",
      startedBy: ["transaction", "startTransaction"],
      resource: true,
    },
    leavesToCaller(call, file, protocol) {
      // With a callback, Knex finishes the transaction.
      if (call.arguments.some(isCallback)) return false;
      return bodyOf(file.calledBy(call))
        ? returnsItsOwn(call, file, protocol)
        : isKnexs(call, file);
    },
    isBorrowedBy: isKnexs,
    explain(finding) {
      if (finding.kind === "dropped") {
        return `This transaction is not committed or rolled back ${whenLeaked(finding)}. It keeps its locks and its connection. Call rollback() in a catch block, or give transaction() a callback`;
      }
      // A `catch` that commits cannot know whether the `try` got as far as its own commit.
      if (finding.isSometimesRight && !hasCalled(finding, ["rollback"])) return undefined;
      return `This transaction has already ended on line ${finding.last.loc.start.line}, so this call commits nothing. Leave the function after a rollback, and commit once`;
    },
  },
];

/** Objection's models hand out Knex's transactions, and take them in `query(trx)`. */
function isKnexs(call: Node, file: TypedFile): boolean {
  const declaration = call.type === "CallExpression" && file.calledBy(call);
  return !!declaration && ["knex", "objection"].some((name) => isFromPackage(declaration, name));
}

function meaningOf(call: Call, file: TypedFile): Meaning | undefined {
  const name = calledName(call) ?? "";
  const [filter, ...others] = call.arguments;
  if (!filter || others.length > 0) return undefined;
  const empty = new EmptyFilters(file, call);
  if (isCallback(filter) && (wheres.includes(name) || name === "modify")) {
    // Whatever the callback does to the builder may be a filter.
    return { call: "where", unless: whenCallbackSkips(empty, filter) };
  }
  return wheres.includes(name) ? { call: name, unless: empty.whenEmpty(filter) } : undefined;
}

/** `users()` and `tables(knex).users` stand for a table. `usersOf(team)` may have a filter. */
function isNewByType(node: Node, file: TypedFile): boolean {
  const call = node.type === "MemberExpression" ? node.object : node;
  if (call.type !== "CallExpression") return false;
  const isInstance = matcherFor(file.program, [instanceType], runs);
  const namesTable = (argument: Node): boolean =>
    /table/i.test(parameterFor(file.checker, file.compilerNode(argument))?.name.getText() ?? "");
  return call.arguments.every((one) => isInstance(file.typeOf(one)) || namesTable(one));
}

function isKnexWith(call: Call, file: TypedFile): boolean {
  const isWith = /^with(Recursive|Materialized|NotMaterialized)?$/.test(calledName(call) ?? "");
  return isWith && isQueryIn(file)(file.typeOf(call));
}
