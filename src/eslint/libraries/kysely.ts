import type ts from "typescript";
import { readsOf } from "../flow/state/references.js";
import type { Guard, Meaning } from "../flow/subject.js";
import {
  type Call,
  type Callback,
  calledName,
  chainOf,
  isCallback,
  lastResultOf,
  memberName,
  type Node,
  returnerOf,
  userOf,
} from "../syntax.js";
import { callsTo, returnsTypeParameter } from "../types/bodies.js";
import { mayBe } from "../types/declared.js";
import { isFromPackage } from "../types/packages.js";
import { alternativesOf, type TypedFile } from "../types/typed-file.js";
import { isUnused } from "../unused-results.js";
import { EmptyFilters } from "./queries/empty-filters.js";
import { endingAnywhere, explainEveryRow, isUnfiltered, runWantedOf } from "./queries/every-row.js";
import { neverRun } from "./queries/never-run.js";
import { type ReadyOrder, to, type Unused } from "./ready-order.js";

const filters = ["where", "whereRef"];
/** In MySQL, these choose the rows of an update or a delete. */
const joins = ["innerJoin", "rightJoin"];
const executes = ["execute", "executeTakeFirst", "executeTakeFirstOrThrow", "stream"];
const runs = [...executes, "compile"];

/** Tests for the types of Kysely's whose names match. */
const named =
  (names: RegExp) =>
  (type: ts.Type): boolean =>
    alternativesOf(type).some((one) => {
      const symbol = one.getSymbol();
      const declaration = symbol?.declarations?.[0];
      return !!declaration && names.test(symbol.name) && isFromPackage(declaration, "kysely");
    });

const isDelete = named(/^DeleteQueryBuilder$/);
const isWrite = named(/(Insert|Update|Delete|Merge)QueryBuilder$/);
const isQuery = named(/QueryBuilder$/);
const isExpressionBuilder = named(/^ExpressionBuilder$/);
/** No method of any of these changes it. */
const isImmutable = named(/Builder$|^(Command|ExpressionWrapper|Kysely|QueryCreator|Transaction)$/);

export const kysely: ReadyOrder[] = [
  {
    entry: {
      type: {
        from: "package",
        package: "kysely",
        name: ["DeleteQueryBuilder", "UpdateQueryBuilder"],
      },
      order: endingAnywhere("everyRow", {
        everyRow: { ...to("someRows", filters), ...to("joined", joins), clearWhere: "everyRow" },
        someRows: {
          ...to("someRows", [...filters, ...runs]),
          ...to("joined", joins),
          clearWhere: "everyRow",
        },
        joined: to("joined", [...filters, ...joins, ...runs, "clearWhere"]),
      }),
      immutable: true,
    },
    sign: /^\.(deleteFrom|updateTable|insertInto|selectFrom)\b/,
    isUnfiltered,
    meaningOf,
    callByOthers: (value, file) =>
      isCommonTable(value) ? "execute" : runWantedOf(file, value, runs, isQuery),
    explain(finding, file) {
      if (finding.kind !== "refused") return undefined;
      return explainEveryRow(finding, isDelete(file.typeOf(finding.chain.start)));
    },
    findUnused,
  },
];

function meaningOf(call: Call, file: TypedFile): Meaning | undefined {
  const name = calledName(call);
  const [first, second] = call.arguments;
  if (name === "where" && first)
    return { call: name, unless: !second && whenEmpty(call, first, file) };
  if (name === "$if" && first && isCallback(second)) return meaningOfBranch(first, second, file);
  return name === "compile" && isOnlyInspected(call, file) ? { call: undefined } : undefined;
}

/** To run a compiled query takes its parameters. Its text or its tree alone is only looked at. */
function isOnlyInspected(compiled: Node, file: TypedFile): boolean {
  const isInspected = (name: string | undefined): boolean =>
    /^(sql|query|queryId)$/.test(name ?? "");
  const user = userOf(compiled);
  if (user.type === "MemberExpression") return isInspected(memberName(user));
  if (user.type !== "VariableDeclarator") return false;
  if (user.id.type === "ObjectPattern") {
    return user.id.properties.every(
      (one) => one.type === "Property" && isInspected(file.source.getText(one.key)),
    );
  }
  const reads = readsOf(file.source, user.id);
  return reads.length > 0 && reads.every((one) => isOnlyInspected(one, file));
}

/** `(eb) => eb.and(list)` is `1 = 1` for an empty list. In an object, it leaves out `undefined`. */
function whenEmpty(where: Call, filter: Node, file: TypedFile): Guard {
  const operandsOf = (call: Call): Node[] | undefined => {
    const [list] = call.arguments;
    // An expression has an `and` too, which takes no list.
    const owner = calledName(call) === "and" ? file.calledBy(call)?.parent : undefined;
    if (!list || !owner || !isExpressionBuilder(file.checker.getTypeAtLocation(owner)))
      return undefined;
    if (list.type !== "ObjectExpression") return [list];
    return list.properties.map((one) => (one.type === "Property" ? one.value : one));
  };
  const result = isCallback(filter) ? lastResultOf(filter) : filter;
  return !!result && new EmptyFilters(file, where, operandsOf).whenEmpty(result);
}

/** `$if(test, (query) => query.where(...))` is a `where` that is skipped if the test fails. */
function meaningOfBranch(test: Node, callback: Callback, file: TypedFile): Meaning {
  const isOneStep = callback.body.type !== "BlockStatement" || callback.body.body.length === 1;
  const { root, calls } = chainOf((isOneStep && lastResultOf(callback)) || callback);
  const [parameter] = callback.params;
  const isOnParameter =
    root.type === "Identifier" && parameter?.type === "Identifier" && root.name === parameter.name;
  const names = calls.map((call) => calledName(call) ?? "$");
  if (!isOnParameter || names.some((name) => /^(\$|clearWhere)/.test(name))) return "unknown";
  const filter = names.find((name) => filters.includes(name) || joins.includes(name));
  return {
    call: filter,
    unless: new EmptyFilters(file, userOf(callback) as Call).either(test, false, true),
  };
}

/** Whether a value is what the callback of `with("name", ...)` returns. */
function isCommonTable(value: Node): boolean {
  const user = userOf(returnerOf(value) ?? value);
  return user.type === "CallExpression" && /^with(Recursive)?$/.test(calledName(user) ?? "");
}

const notExecuted = "Kysely runs a query only when execute() is called, and await does not call it";

function findUnused(nodes: readonly Node[], file: TypedFile): Unused[] {
  const writes = neverRun(nodes, file, { isQuery: isWrite, runs: [...runs, "$call"] });
  const dropped = nodes.filter((node) => !writes.includes(node as Call) && isDropped(node, file));
  return [
    ...writes.map((node) => ({
      node,
      text: `This write never runs: ${notExecuted}. Add execute()`,
    })),
    ...dropped.map((node) => ({ node, text: explainDropped(node, file) })),
  ];
}

function isDropped(node: Node, file: TypedFile): boolean {
  if (!isUnused(file.source, node) || !mayBe(file, node, isImmutable)) return false;
  const type = file.typeOf(node);
  if (node.type !== "CallExpression") return isImmutable(type);
  const declaration = file.calledBy(node);
  if (!declaration) return false;
  if (isFromPackage(declaration, "kysely")) return isImmutable(type);
  // A helper's query is lost too, unless the helper has run it or only hands it back.
  const isGivenQuery = node.arguments.some((one) => isQuery(file.typeOf(one)));
  const handsBack = !isGivenQuery && returnsTypeParameter(file.checker, declaration);
  return isQuery(type) && !handsBack && callsTo(declaration, new Set(executes)).length === 0;
}

/** A whole query that is dropped was meant to run. A call on a variable was meant to change it. */
function explainDropped(node: Node, file: TypedFile): string {
  const neverRuns = `This query never runs: ${notExecuted}. Add execute()`;
  if (node.type !== "CallExpression" || userOf(node).type === "AwaitExpression") return neverRuns;
  const canRun = (one: Node): boolean => !!file.typeOf(one).getProperty("execute");
  const { root, calls } = chainOf(node);
  const isOnQuery = [root, ...(calls[0]?.arguments ?? [])].some(canRun);
  if (canRun(node) && !isOnQuery) return neverRuns;
  return `${calledName(node)}() has no effect here: in Kysely it returns a new builder, and leaves the old one as it was. Assign its result, and go on from that`;
}
