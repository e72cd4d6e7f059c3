import type { Path } from "../../plan/shape.js";
import { doubleQuoted } from "../names.js";
import type { Script } from "../script.js";
import { mark } from "./probe.js";

/** What every run must know of a table, batched or not. */
export interface Description {
  readonly path: Path;
  /** `undefined` if the database was not asked. */
  readonly types: ReadonlyMap<string, ColumnType> | undefined;
  /** Not every view's rows can be locked. */
  readonly canLock: boolean;
  /** Whether a trigger or a rule may leave a row that matched out of the count. */
  readonly undercounts: boolean;
  /** Whether the client encodes a parameter again by its type, as postgres.js does. */
  readonly reencodes: boolean;
  /** With `array_nulls` off, NULL in an array's text is read as a word. */
  readonly readsNulls: boolean;
}

export interface ColumnType {
  readonly name: string;
  readonly kind: Kind;
  /** For an array, the kind of its items, unless a domain hides it. */
  readonly items: Kind | undefined;
  /** Whether it is GENERATED ALWAYS, from other columns or as an identity. */
  readonly isGenerated: boolean;
}

export type Kind =
  | "array"
  | "boolean"
  | "box"
  | "bytea"
  | "fraction"
  | "integer"
  | "json"
  | "jsonb"
  | "text"
  | "time"
  | "other";

export function undescribed(path: Path): Description {
  return {
    path,
    types: undefined,
    canLock: true,
    undercounts: false,
    reencodes: false,
    readsNulls: true,
  };
}

// This must not fail the caller's transaction, as `to_regclass` would for a schema that is barred.
// `reached` holds all that an UPDATE may go on to: children, partitions, and the tables of a view.
// `attgenerated` is read through JSON, because PostgreSQL 11 lacks it.
// A domain has the output function and the category of its base type.
// In `tgtype`, 1 is FOR EACH ROW, 2 is BEFORE, 16 is UPDATE and 64 is INSTEAD OF. Such a trigger
// skips a row by returning null, which one that returns only NEW or OLD never does.
const query = (): string => `WITH RECURSIVE target (id) AS (
  SELECT to_regclass($1)::oid
  WHERE NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = $4 AND NOT has_schema_privilege(oid, 'USAGE'))
), reached (id) AS (
  SELECT id FROM target
  UNION SELECT unnest((
    SELECT CASE
      WHEN relhassubclass THEN ARRAY(SELECT inhrelid FROM pg_inherits WHERE inhparent = id)
      WHEN relkind = 'v' THEN ARRAY(
        SELECT refobjid FROM pg_depend
        WHERE classid = 'pg_rewrite'::regclass AND refclassid = 'pg_class'::regclass
          AND objid = (SELECT oid FROM pg_rewrite WHERE ev_class = id AND rulename = '_RETURN'))
    END FROM pg_class WHERE oid = id
  )) FROM reached
)
SELECT ${mark}, json_build_object(
  'columns', ARRAY(
    SELECT (
      SELECT json_build_array(attname, format_type(atttypid, NULL), own.typoutput::text, own.typcategory,
        (SELECT json_build_array(typoutput::text, typcategory) FROM pg_type WHERE oid = own.typelem),
        attidentity = 'a' OR atthasdef AND to_json(pg_attribute) ->> 'attgenerated' <> '')
      FROM pg_type AS own WHERE own.oid = atttypid)
    FROM pg_attribute WHERE attrelid = (SELECT id FROM target) AND attnum > 0 AND NOT attisdropped),
  'canLock', (SELECT relkind <> 'v' OR NOT has_rule AND pg_relation_is_updatable(oid, false) & 4 > 0
    FROM pg_class WHERE oid = (SELECT id FROM target)),
  'undercounts', has_rule OR EXISTS (
    SELECT FROM pg_trigger
    WHERE tgrelid = ANY (ARRAY(SELECT id FROM reached)) AND tgtype & 17 = 17 AND tgtype & 66 > 0 AND tgenabled <> 'D'
      AND (SELECT prosrc FROM pg_proc WHERE oid = tgfoid) ~* $3),
  'reencodes', $2::json::text <> '{}',
  'readsNulls', current_setting('array_nulls')::boolean
)::text AS description
FROM (SELECT EXISTS (
  SELECT FROM pg_rewrite WHERE ev_class = ANY (ARRAY(SELECT id FROM reached)) AND ev_type = '2' AND is_instead
) AS has_rule OFFSET 0) AS rules`;

const maySkipRow = "\\mreturn\\s+(?!\\s|(new|old)\\s*;)|^suppress_redundant_updates_trigger$";

type TypeClues = [output: string, category: string];

interface Answer extends Omit<Description, "path" | "types"> {
  columns: [
    column: string,
    type: string,
    ...TypeClues,
    items: TypeClues | null,
    isGenerated: boolean | null,
  ][];
}

export function* describe(path: Path): Script<Description> {
  const schema = path.length === 2 ? path[0] : "";
  const parameters = [doubleQuoted(...path), "{}", maySkipRow, schema];
  // It runs under no savepoint, so it must not be cancelled.
  const { rows } = yield { sql: query(), parameters, control: "other" };
  const { columns, ...others }: Answer = JSON.parse(String(rows[0]?.description));
  const types = new Map<string, ColumnType>();
  for (const [column, name, output, category, items, isGenerated] of columns) {
    types.set(column, {
      name,
      kind: kindOf(output, category),
      items: items ? kindOf(...items) : undefined,
      isGenerated: isGenerated === true,
    });
  }
  return { path, types, ...others };
}

const kindsByOutput: Record<string, Kind> = {
  box_out: "box",
  byteaout: "bytea",
  int2out: "integer",
  int4out: "integer",
  int8out: "integer",
  json_out: "json",
  jsonb_out: "jsonb",
};

const kindsByCategory: Record<string, Kind> = {
  A: "array",
  B: "boolean",
  D: "time",
  N: "fraction",
  S: "text",
};

function kindOf(output: string, category: string): Kind {
  return kindsByOutput[output] ?? kindsByCategory[category] ?? "other";
}
