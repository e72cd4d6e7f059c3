import type { Path } from "../../plan/shape.js";
import type { ColumnFacts, Obstacles, TableFacts } from "../../plan/table-facts.js";
import { doubleQuoted } from "../names.js";
import { type Script, statement } from "../script.js";

// The planner takes a batch for 10 rows. If a scan costs as much as this many random reads, it is
// far dearer than 10 lookups, so the rows are looked up, and locked, in the order of the list.
const readsThatBeatScan = 40;

// `family` is the table with its partitions and children, which may have triggers of their own.
// A column that a foreign key refers to is always unique, so cascades need no test of their own.
// `pg_depend` adds the columns in index expressions and partition keys. Bit 16 of `tgtype` is UPDATE.
// It is a function so that a bundler can drop it.
const query = (): string => `WITH RECURSIVE family (id) AS (
  SELECT to_regclass($1)::oid
  UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = id
), members AS (
  SELECT * FROM pg_class WHERE oid = ANY (ARRAY(SELECT id FROM family))
), triggers AS (
  SELECT * FROM pg_trigger WHERE tgrelid = ANY (ARRAY(SELECT id FROM family))
    AND NOT tgisinternal AND tgenabled <> 'D' AND tgtype & 16 > 0
), exclusive AS (
  SELECT * FROM pg_index WHERE indrelid = ANY (ARRAY(SELECT id FROM family)) AND (indisunique OR indisexclusion)
), constrained (relation, number) AS (
  SELECT indrelid, unnest(indkey::int2[]) FROM exclusive
  UNION ALL SELECT refobjid, refobjsubid FROM pg_depend
    WHERE classid = 'pg_class'::regclass AND objid = ANY (ARRAY(SELECT indexrelid FROM exclusive))
), partitioning (relation, number) AS (
  SELECT objid, objsubid FROM pg_depend
  WHERE classid = 'pg_class'::regclass AND objid = ANY (ARRAY(SELECT id FROM family)) AND deptype = 'i'
)
SELECT json_build_object(
  'isTable', NOT EXISTS (SELECT FROM members WHERE relkind NOT IN ('r', 'p')),
  'hasRules', EXISTS (SELECT FROM members WHERE relhasrules),
  'hasParent', EXISTS (SELECT FROM pg_inherits WHERE inhrelid = to_regclass($1)),
  'hasRowSecurity', EXISTS (SELECT FROM members WHERE relrowsecurity),
  'trigger', (SELECT min(tgname::text) FROM triggers),
  'triggerNamesColumns', EXISTS (SELECT FROM triggers WHERE tgattr::text <> ''),
  'isLookedUp', (SELECT count(*) = 1 FROM members)
    AND current_setting('enable_nestloop')::boolean AND current_setting('enable_indexscan')::boolean
    AND pg_relation_size(to_regclass($1)) / current_setting('block_size')::int * current_setting('seq_page_cost')::real
      > ${readsThatBeatScan} * current_setting('random_page_cost')::real,
  'columns', ARRAY(
    SELECT json_build_object(
      'name', attname, 'number', attnum, 'own', attrelid = to_regclass($1), 'type', atttypid::regtype,
      'generated', attgenerated <> '',
      'constrained', (attrelid, attnum) IN (SELECT * FROM constrained),
      'partitions', (attrelid, attnum) IN (SELECT * FROM partitioning),
      'readable', has_column_privilege(attrelid, attnum, 'SELECT'),
      'bytewise', (SELECT collisdeterministic FROM pg_collation WHERE oid = attcollation))
    FROM pg_attribute WHERE attrelid = ANY (ARRAY(SELECT id FROM family)) AND attnum > 0 AND NOT attisdropped),
  'uniques', ARRAY(
    SELECT to_json(indkey::int2[]) FROM exclusive
    WHERE indrelid = to_regclass($1) AND indisunique AND indisvalid AND indimmediate AND indpred IS NULL
      AND (SELECT relkind = 'p' OR NOT relhassubclass FROM pg_class WHERE oid = indrelid))
)::text AS facts`;

interface Answer {
  isTable: boolean;
  hasRules: boolean;
  hasParent: boolean;
  hasRowSecurity: boolean;
  trigger: string | null;
  /** An `UPDATE OF` trigger fires for a column that is set, even to what it holds. */
  triggerNamesColumns: boolean;
  isLookedUp: boolean;
  /** Those of the whole family. */
  columns: Column[];
  uniques: number[][];
}

interface Column {
  name: string;
  number: number;
  own: boolean;
  type: string;
  generated: boolean;
  constrained: boolean;
  partitions: boolean;
  readable: boolean;
  bytewise: boolean | null;
}

export function* inspect(path: Path): Script<TableFacts> {
  const { rows } = yield statement(query(), doubleQuoted(...path));
  const table: Answer = JSON.parse(String(rows[0]?.facts));
  const own = table.columns.filter((column) => column.own);
  const facts = new Map(own.map((column) => [column.name, factsOf(column, table)]));
  return {
    ...obstaclesOf(table),
    // Row security can keep an index from being used.
    isLookedUp: table.isLookedUp && !table.hasRowSecurity,
    hasParent: table.hasParent,
    column: (name) => facts.get(name),
    isUnique(names) {
      // A collation that is not bytewise may hold values equal that the index tells apart.
      const exact = own.filter(({ name, bytewise }) => names.includes(name) && bytewise !== false);
      const numbers = exact.map(({ number }) => number);
      return table.uniques.some((index) => index.every((number) => numbers.includes(number)));
    },
  };
}

function obstaclesOf(table: Answer): Obstacles {
  if (!table.isTable) return { obstacle: "it is a view or a foreign table" };
  if (table.hasRules) return { obstacle: "the table has rules" };
  if (table.trigger) return { orderMatters: `the table has the UPDATE trigger "${table.trigger}"` };
  if (table.hasRowSecurity) return { orderMatters: "the table has row security" };
  // Any column may feed a generated one.
  const generated = table.columns.find((column) => column.generated && column.constrained);
  return { orderMatters: generated && `the generated column "${generated.name}" is unique` };
}

function factsOf({ name, type, generated, readable }: Column, table: Answer): ColumnFacts {
  const inFamily = table.columns.filter((column) => column.name === name);
  let orderMatters: string | undefined;
  if (inFamily.some((column) => column.constrained)) {
    orderMatters = `the column "${name}" is under a unique or exclusion constraint`;
  } else if (inFamily.some((column) => column.partitions)) {
    orderMatters = `the column "${name}" is a partition key`;
  }
  // `key = $1` reads the parameter of these types as a wider type, by other rules.
  const widened = /^(cidr|reg[a-z]+)$/.test(type);
  return {
    name,
    // A batch takes its types by selecting the columns.
    obstacle: readable ? undefined : `a batch needs the SELECT privilege on the column "${name}"`,
    orderMatters,
    canKeep: !table.triggerNamesColumns,
    canFind: (value) => !generated && !widened && !Array.isArray(value),
    formOf: () => "value",
  };
}
