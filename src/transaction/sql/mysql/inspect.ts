import type { Path } from "../../plan/shape.js";
import { type ColumnFacts, type TableFacts, unbatchable } from "../../plan/table-facts.js";
import { isInteger, type Stored } from "../../plan/values.js";
import { hexOf } from "../hex.js";
import { backticked } from "../names.js";
import { type Script, statement } from "../script.js";
import { packetNeeded } from "./batch.js";
import { type Column, type Columns, characterSetOf, folded } from "./describe.js";
import { hasTriggerPrivilege } from "./grants.js";
import { formOf } from "./values.js";

export function* inspect(
  path: Path,
  columns: Columns,
  sets: ReadonlySet<string>,
): Script<TableFacts> {
  const table = backticked(...path);
  // With the names written in, the queries need no round trip to be prepared.
  const schema = path.length === 2 ? literal(path[0]) : "DATABASE()";
  const name = literal(path[1] ?? path[0]);

  const [created] = (yield statement(`SHOW CREATE TABLE ${table}`)).rows;
  if (!created?.["Create Table"]) return unbatchable("it is a view");
  const [settings = {}] = (yield statement(settingsQuery(schema, name))).rows;
  if (!isInInnoDb(String(created["Create Table"]), settings.engine)) {
    return unbatchable(
      "the table is not known to be in InnoDB, so a batch that failed might not be undone",
    );
  }
  if (Number(settings.packet) < packetNeeded)
    return unbatchable("max_allowed_packet is under 1 MiB");
  let orderMatters = settings.name
    ? `the table has the UPDATE trigger "${settings.name}"`
    : undefined;
  if (!orderMatters && !String(settings.version).includes("MariaDB")) {
    const seesTriggers = yield* hasTriggerPrivilege(String(settings.home), path[1] ?? path[0]);
    if (!seesTriggers)
      orderMatters = "without the TRIGGER privilege, the table's triggers cannot be seen";
  }

  const indexed = (yield statement(`SHOW INDEX FROM ${table}`)).rows;
  const uniques = new Map<string, string[]>();
  for (const { Key_name, Column_name, Non_unique } of indexed) {
    if (Number(Non_unique)) continue;
    if (!Column_name) orderMatters ??= `the unique index "${Key_name}" is on an expression`;
    uniques.set(String(Key_name), [...(uniques.get(String(Key_name)) ?? []), folded(Column_name)]);
  }

  /** Why the order of rows that set a column matters, by the column's name. */
  const constraints = new Map(
    [...uniques.values()].flat().map((column) => [column, "is under a unique constraint"]),
  );
  // InnoDB lets a foreign key refer to any indexed column. Asking opens every table of the schema.
  const changing = new Set([...sets].map(folded));
  const mayCascade = (column: string): boolean =>
    !constraints.has(column) && (changing.has(column) || columns.get(column)?.isDerived === true);
  if (indexed.some(({ Column_name }) => mayCascade(folded(Column_name)))) {
    const { rows } = yield statement(referencedQuery(schema, name));
    for (const row of rows) constraints.set(folded(row.name), "is referred to by a foreign key");
  }

  const facts = new Map<string, ColumnFacts>();
  for (const [key, column] of columns) {
    const constraint = constraints.get(key);
    if (constraint && column.isDerived)
      orderMatters ??= `the generated column "${column.name}" ${constraint}`;
    facts.set(key, {
      name: column.name,
      orderMatters: constraint && `the column "${column.name}" ${constraint}`,
      canKeep: survivesAsText(column),
      canFind: keyTest(column),
      formOf: (value) => formOf(value, column.kind),
    });
  }

  return {
    orderMatters,
    isLookedUp: true,
    column: (column) => facts.get(folded(column)),
    isUnique: (keys) =>
      [...uniques.values()].some((index) => index.every((part) => keys.map(folded).includes(part))),
  };
}

function settingsQuery(schema: string, name: string): string {
  return `SELECT @@max_allowed_packet AS packet, VERSION() AS version, ${schema} AS home, (
  SELECT min(ENGINE) FROM information_schema.TABLES WHERE TABLE_SCHEMA = ${schema} AND TABLE_NAME = ${name}
) AS engine, (
  SELECT min(TRIGGER_NAME) FROM information_schema.TRIGGERS
  WHERE EVENT_OBJECT_SCHEMA = ${schema} AND EVENT_OBJECT_TABLE = ${name} AND EVENT_MANIPULATION = 'UPDATE'
) AS name`;
}

function referencedQuery(schema: string, name: string): string {
  return `SELECT REFERENCED_COLUMN_NAME AS name FROM information_schema.KEY_COLUMN_USAGE
WHERE TABLE_SCHEMA = ${schema} AND REFERENCED_TABLE_SCHEMA = ${schema} AND REFERENCED_TABLE_NAME = ${name}`;
}

/** In hex, a name means the same whatever the server's settings for quotes and backslashes. */
function literal(name: string): string {
  return `_utf8mb4 X'${hexOf(new TextEncoder().encode(name))}'`;
}

/** Some SQL modes, ANSI among them, leave the engine out of the definition. The catalog lacks temporary tables. */
function isInInnoDb(definition: string, engineInCatalog: unknown): boolean {
  if (definition.startsWith("CREATE TEMPORARY")) return /^\) ENGINE=InnoDB\b/m.test(definition);
  return String(engineInCatalog) === "InnoDB";
}

/** A batch keeps a value by setting the column to its own text. */
function survivesAsText(column: Column): boolean {
  // To set an ON UPDATE column stops its update. A TIMESTAMP's text is ambiguous when clocks go back.
  if (column.isDerived || /^(timestamp|bit)\b/.test(column.type)) return false;
  // Only Oracle's MySQL shows this type. It may shift a double each time that it parses the text.
  if (column.type === "json") return false;
  if (column.kind === "binary" || column.kind === "other") return false;
  return /^(utf8|latin1$|ascii$)/.test(characterSetOf(column) ?? "ascii");
}

/** Across types, MySQL converts by rules that depend on the query's plan. Those keys run alone. */
function keyTest(column: Column): (value: Stored) => boolean {
  const { type, kind, isDerived } = column;
  if (isDerived) return () => false;
  if (kind === "integer") return isInteger;
  if (/^(var)?binary\b/.test(type))
    return (value) => typeof value === "string" || value instanceof Uint8Array;
  if (/^date(time)?\b/.test(type))
    return (value) => typeof value === "string" || value instanceof Date;
  if (!/^((var)?char|uuid)\b/.test(type)) return () => false;

  // A character that the column's set lacks would become "?", and might match another row.
  const characterSet = characterSetOf(column) ?? "";
  if (characterSet === "utf8mb4") return (value) => typeof value === "string";
  const lacking = characterSet.startsWith("utf8") ? /[\u{10000}-\u{10ffff}]/u : /[^ -~]/;
  return (value) => typeof value === "string" && !lacking.test(value);
}
