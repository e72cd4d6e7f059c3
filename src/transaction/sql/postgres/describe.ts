import type { Path } from "../../plan/shape.js";
import { doubleQuoted } from "../names.js";
import { type Script, statement } from "../script.js";

/** What every run must know of a table, batched or not. */
export interface Description {
  /** `undefined` if the database was not asked. */
  readonly types: ReadonlyMap<string, ColumnType> | undefined;
  readonly isView: boolean;
  /** Whether a trigger or a rule may leave a row that matched out of the count. */
  readonly undercounts: boolean;
  /** Whether the client encodes a parameter again by its type, as postgres.js does. */
  readonly reencodes: boolean;
}

export interface ColumnType {
  readonly name: string;
  readonly kind: Kind;
  /** For an array, the kind of its items, unless a domain hides it. */
  readonly items: Kind | undefined;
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

export const undescribed: Description = {
  types: undefined,
  isView: false,
  undercounts: false,
  reencodes: false,
};

/** The table named by `$1`, with its partitions and children, which may have triggers of their own. */
export const family = `family (id) AS (
  SELECT to_regclass($1)::oid
  UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = id
)`;

// A domain has the output function and the category of its base type.
// In `tgtype`, 1 is FOR EACH ROW, 2 is BEFORE, 16 is UPDATE and 64 is INSTEAD OF. Such a trigger
// skips a row by returning null, which one that returns only NEW or OLD never does.
const query = (): string => `WITH RECURSIVE ${family}
SELECT json_build_object(
  'columns', ARRAY(
    SELECT json_build_array(attname, format_type(atttypid, NULL), own.typoutput::text, own.typcategory,
      (SELECT json_build_array(typoutput::text, typcategory) FROM pg_type WHERE oid = own.typelem))
    FROM pg_attribute JOIN pg_type AS own ON own.oid = atttypid
    WHERE attrelid = to_regclass($1) AND attnum > 0),
  'isView', EXISTS (SELECT FROM pg_class WHERE oid = to_regclass($1) AND relkind = 'v'),
  'undercounts', EXISTS (
    SELECT FROM pg_rewrite WHERE ev_class = to_regclass($1) AND ev_type = '2' AND is_instead
  ) OR EXISTS (
    SELECT FROM pg_trigger
    WHERE tgrelid = ANY (ARRAY(SELECT id FROM family)) AND tgtype & 17 = 17 AND tgtype & 66 > 0 AND tgenabled <> 'D'
      AND (SELECT prosrc FROM pg_proc WHERE oid = tgfoid) ~* $3),
  'reencodes', $2::json::text <> '{}'
)::text AS description`;

const maySkipRow = "\\mreturn\\s+(?!\\s|(new|old)\\s*;)|^suppress_redundant_updates_trigger$";

type TypeClues = [output: string, category: string];

interface Answer extends Omit<Description, "types"> {
  columns: [column: string, type: string, ...TypeClues, items: TypeClues | null][];
}

export function* describe(path: Path): Script<Description> {
  const { rows } = yield statement(query(), doubleQuoted(...path), "{}", maySkipRow);
  const { columns, ...others }: Answer = JSON.parse(String(rows[0]?.description));
  const types = new Map<string, ColumnType>();
  for (const [column, name, output, category, items] of columns) {
    types.set(column, {
      name,
      kind: kindOf(output, category),
      items: items ? kindOf(...items) : undefined,
    });
  }
  return { types, ...others };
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
