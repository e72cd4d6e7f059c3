import type { Path } from "../../plan/shape.js";
import {
  type ColumnFacts,
  isInteger,
  never,
  type TableFacts,
  unbatchable,
} from "../../plan/table-facts.js";
import type { Stored } from "../../plan/values.js";
import { backticked } from "../names.js";
import { type Script, statement } from "../script.js";
import { packetNeeded } from "./batch.js";

// SHOW finds a table as UPDATE does, a temporary one included. information_schema does not.

export function* inspect(path: Path): Script<TableFacts> {
  const table = backticked(...path);
  const names = path.length === 2 ? path : [null, ...path];

  const [created] = (yield statement(`SHOW CREATE TABLE ${table}`)).rows;
  // A failed batch must be undone before its rows run again. A view has no engine.
  const undoable = /^\) ENGINE=InnoDB\b/m.test(String(created?.["Create Table"]));
  if (!undoable || (yield statement(obstacles, ...names)).rows.length > 0) return unbatchable;

  const indexed = (yield statement(`SHOW INDEX FROM ${table}`)).rows;
  const uniques = new Map<string, string[]>();
  for (const { Key_name, Column_name, Non_unique } of indexed) {
    if (Number(Non_unique)) continue;
    if (!Column_name) return unbatchable; // An expression, which may read any column.
    uniques.set(String(Key_name), [...(uniques.get(String(Key_name)) ?? []), folded(Column_name)]);
  }

  const ordered = new Set([...uniques.values()].flat());
  // InnoDB lets a foreign key refer to any indexed column. Asking opens every table of the schema.
  if (indexed.some(({ Column_name }) => !ordered.has(folded(Column_name)))) {
    const [schema] = names;
    const { rows } = yield statement(referenced, schema, ...names);
    for (const { name } of rows) ordered.add(folded(name));
  }

  const columns = new Map<string, ColumnFacts>();
  for (const { Field, Type, Extra } of (yield statement(`SHOW COLUMNS FROM ${table}`)).rows) {
    const name = folded(Field);
    // Setting any other column may change such a one.
    const derived = /(virtual|stored) generated|on update/i.test(String(Extra));
    if (derived && ordered.has(name)) return unbatchable;
    const canFind = derived ? never : keyTest(String(Type));
    const isCanonical = canFind === isInteger ? isInteger : never;
    columns.set(name, { orderFree: !ordered.has(name), canFind, isCanonical });
  }

  return {
    column: (name) => columns.get(folded(name)),
    isUnique: (keys) =>
      [...uniques.values()].some((index) => index.every((name) => keys.map(folded).includes(name))),
  };
}

const obstacles = `
SELECT 1 FROM information_schema.TRIGGERS
WHERE EVENT_OBJECT_SCHEMA = COALESCE(?, DATABASE()) AND EVENT_OBJECT_TABLE = ? AND EVENT_MANIPULATION = 'UPDATE'
UNION ALL SELECT 1 FROM DUAL WHERE @@max_allowed_packet < ${packetNeeded}`;

const referenced = `
SELECT REFERENCED_COLUMN_NAME AS name FROM information_schema.KEY_COLUMN_USAGE
WHERE TABLE_SCHEMA = COALESCE(?, DATABASE())
  AND REFERENCED_TABLE_SCHEMA = COALESCE(?, DATABASE()) AND REFERENCED_TABLE_NAME = ?`;

/** Across types, MySQL converts by rules that depend on the query's plan. Those keys run alone. */
function keyTest(type: string): (value: Stored) => boolean {
  if (/^(tiny|small|medium|big)?int\b/.test(type)) return isInteger;
  if (/^((var)?(char|binary)|uuid)\b/.test(type)) {
    return (value) => typeof value === "string" || value instanceof Uint8Array;
  }
  if (/^date(time)?\b/.test(type))
    return (value) => typeof value === "string" || value instanceof Date;
  return never;
}

function folded(name: unknown): string {
  return String(name).toLowerCase();
}
