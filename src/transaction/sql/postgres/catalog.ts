import type { Path } from "../../plan/shape.js";
import {
  type ColumnFacts,
  isInteger,
  never,
  type TableFacts,
  unbatchable,
} from "../../plan/table-facts.js";
import type { Stored } from "../../plan/values.js";
import { doubleQuoted } from "../names.js";
import { type Script, statement } from "../script.js";

// A partition or child table may have triggers and indexes of its own, so all of the family counts.
// A column that a foreign key refers to is always unique, so cascades need no test of their own.
// `pg_depend` adds the columns in index expressions and partition keys. Bit 16 of `tgtype` is UPDATE.
const query = `
WITH RECURSIVE family (id) AS (
  SELECT to_regclass($1)::oid
  UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = id
), exclusive AS (
  SELECT * FROM pg_index WHERE indrelid = ANY (ARRAY(SELECT id FROM family)) AND (indisunique OR indisexclusion)
), ordered (relation, number) AS (
  SELECT indrelid, unnest(indkey::int2[]) FROM exclusive
  UNION ALL SELECT refobjid, refobjsubid FROM pg_depend
    WHERE classid = 'pg_class'::regclass AND objid = ANY (ARRAY(SELECT indexrelid FROM exclusive))
  UNION ALL SELECT objid, objsubid FROM pg_depend
    WHERE classid = 'pg_class'::regclass AND objid = ANY (ARRAY(SELECT id FROM family)) AND deptype = 'i'
)
SELECT json_build_object(
  'plain', NOT EXISTS (
    SELECT FROM pg_class WHERE oid = ANY (ARRAY(SELECT id FROM family))
      AND (relkind NOT IN ('r', 'p') OR relhasrules OR relrowsecurity)
  ) AND NOT EXISTS (
    SELECT FROM pg_trigger WHERE tgrelid = ANY (ARRAY(SELECT id FROM family))
      AND NOT tgisinternal AND tgenabled <> 'D' AND tgtype & 16 > 0
  ),
  'columns', ARRAY(
    SELECT json_build_object(
      'name', attname, 'number', attnum, 'own', attrelid = to_regclass($1), 'type', atttypid::regtype,
      'generated', attgenerated <> '',
      'ordered', (attrelid, attnum) IN (SELECT * FROM ordered),
      'readable', has_column_privilege(attrelid, attnum, 'SELECT'),
      'bytewise', (SELECT collisdeterministic FROM pg_collation WHERE oid = attcollation))
    FROM pg_attribute WHERE attrelid = ANY (ARRAY(SELECT id FROM family)) AND attnum > 0 AND NOT attisdropped),
  'uniques', ARRAY(
    SELECT to_json(indkey::int2[]) FROM exclusive
    WHERE indrelid = to_regclass($1) AND indisunique AND indisvalid AND indimmediate AND indpred IS NULL
      AND (SELECT relkind = 'p' OR NOT relhassubclass FROM pg_class WHERE oid = indrelid))
)::text AS facts`;

interface Column {
  name: string;
  number: number;
  own: boolean;
  type: string;
  generated: boolean;
  ordered: boolean;
  readable: boolean;
  bytewise: boolean | null;
}

export function* inspect(path: Path): Script<TableFacts> {
  const { rows } = yield statement(query, doubleQuoted(...path));
  const table: { plain: boolean; columns: Column[]; uniques: number[][] } = JSON.parse(
    String(rows[0]?.facts),
  );
  const ordered = table.columns.filter((column) => column.ordered);
  // Any column may feed a generated one.
  if (!table.plain || ordered.some((column) => column.generated)) return unbatchable;

  const orderedNames = new Set(ordered.map((column) => column.name));
  const own = table.columns.filter((column) => column.own);
  const facts = new Map(own.map((column) => [column.name, factsOf(column, orderedNames)]));
  return {
    column: (name) => facts.get(name),
    isUnique(names) {
      const numbers = own.filter(({ name }) => names.includes(name)).map(({ number }) => number);
      return table.uniques.some((index) => index.every((number) => numbers.includes(number)));
    },
  };
}

function factsOf(column: Column, ordered: Set<string>): ColumnFacts {
  // `key = $1` reads the parameter of these types as a wider type, by other rules.
  const widened = /^(cidr|reg[a-z]+)$/.test(column.type);
  return {
    // A batch takes its types by selecting the columns, which needs the right to.
    orderFree: column.readable && !ordered.has(column.name),
    canFind: column.generated || widened ? never : (value) => !Array.isArray(value),
    isCanonical: canonicalTest(column),
  };
}

function canonicalTest({ type, bytewise }: Column): (value: Stored) => boolean {
  if (/^(smallint|integer|bigint)$/.test(type)) return isInteger;
  if (/^(text|character varying)$/.test(type) && bytewise)
    return (value) => typeof value === "string";
  if (type !== "uuid") return never;
  return (value) =>
    typeof value === "string" && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(value);
}
