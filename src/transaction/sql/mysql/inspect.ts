import type { Path } from "../../plan/shape.js";
import { type ColumnFacts, type TableFacts, unbatchable } from "../../plan/table-facts.js";
import { isInteger, type Stored } from "../../plan/values.js";
import { backticked } from "../names.js";
import { type Script, statement } from "../script.js";
import { packetNeeded } from "./batch.js";
import { type Column, type Columns, characterSetOf, folded } from "./describe.js";
import { formOf } from "./values.js";

const settingsQuery = `SELECT @@max_allowed_packet AS packet, (
  SELECT min(TRIGGER_NAME) FROM information_schema.TRIGGERS
  WHERE EVENT_OBJECT_SCHEMA = COALESCE(?, DATABASE()) AND EVENT_OBJECT_TABLE = ? AND EVENT_MANIPULATION = 'UPDATE'
) AS name`;

const referencedQuery = `SELECT REFERENCED_COLUMN_NAME AS name FROM information_schema.KEY_COLUMN_USAGE
WHERE TABLE_SCHEMA = COALESCE(?, DATABASE())
  AND REFERENCED_TABLE_SCHEMA = COALESCE(?, DATABASE()) AND REFERENCED_TABLE_NAME = ?`;

export function* inspect(path: Path, columns: Columns): Script<TableFacts> {
  const table = backticked(...path);
  const [schema, name] = path.length === 2 ? path : [null, ...path];

  const [created] = (yield statement(`SHOW CREATE TABLE ${table}`)).rows;
  if (!created?.["Create Table"]) return unbatchable("it is a view");
  if (!/^\) ENGINE=InnoDB\b/m.test(String(created["Create Table"]))) {
    return unbatchable("the table is not in InnoDB, so a batch that failed could not be undone");
  }
  const [settings] = (yield statement(settingsQuery, schema, name)).rows;
  if (Number(settings?.packet) < packetNeeded)
    return unbatchable("max_allowed_packet is under 1 MiB");
  let orderMatters = settings?.name
    ? `the table has the UPDATE trigger "${settings.name}"`
    : undefined;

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
  if (indexed.some(({ Column_name }) => !constraints.has(folded(Column_name)))) {
    const { rows } = yield statement(referencedQuery, schema, schema, name);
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

/** A batch keeps a value by setting the column to its own text. */
function survivesAsText(column: Column): boolean {
  // To set an ON UPDATE column stops its update. A TIMESTAMP's text is ambiguous when clocks go back.
  if (column.isDerived || /^(timestamp|bit)\b/.test(column.type)) return false;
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
