import type { Path } from "../../plan/shape.js";
import { backticked } from "../names.js";
import { type Script, statement } from "../script.js";

/** A table's columns, by their names in lower case, since MySQL ignores the case. */
export type Columns = ReadonlyMap<string, Column>;

export interface Column {
  readonly name: string;
  /** Such as `varchar(5)`. */
  readonly type: string;
  readonly kind: Kind;
  readonly collation: string | undefined;
  /** `PRI` for a part of the primary key, and `UNI` for a column that is unique by itself. */
  readonly key: string;
  /** Whether setting another column may change this one. */
  readonly isDerived: boolean;
}

export type Kind =
  | "integer"
  | "decimal"
  | "float"
  | "text"
  | "binary"
  | "time"
  /** ENUM, SET, BIT and YEAR, where a number and its digits may mean different things. */
  | "coded"
  | "other";

const kinds: [Kind, RegExp][] = [
  ["integer", /^(tiny|small|medium|big)?int\b/],
  ["decimal", /^decimal\b/],
  ["float", /^(float|double)\b/],
  ["text", /^((var)?char|(tiny|medium|long)?text|json)\b/],
  ["binary", /^((var)?binary|(tiny|medium|long)?blob)\b/],
  ["time", /^(date|time|datetime|timestamp)\b/],
  ["coded", /^(enum|set|bit|year)\b/],
];

// SHOW finds a table as UPDATE does, a temporary one included. information_schema does not.
export function* describe(path: Path): Script<Columns> {
  const { rows } = yield statement(`SHOW FULL COLUMNS FROM ${backticked(...path)}`);
  const columns = new Map<string, Column>();
  for (const { Field, Type, Collation, Key, Extra } of rows) {
    const type = String(Type);
    columns.set(folded(Field), {
      name: String(Field),
      type,
      kind: kinds.find(([, pattern]) => pattern.test(type))?.[0] ?? "other",
      collation: Collation ? String(Collation) : undefined,
      key: String(Key),
      isDerived: /(virtual|stored) generated|on update/i.test(String(Extra)),
    });
  }
  return columns;
}

export function folded(name: unknown): string {
  return String(name).toLowerCase();
}

/** The members of an ENUM or SET, with any quote in them still doubled. */
export function membersOf({ type }: Column): string[] {
  return Array.from(type.matchAll(/'((?:[^']|'')*)'/g), ([, member]) => member as string);
}

/** The most decimals that a cast can keep, and still hold each value of a DECIMAL column. */
export function keyScaleOf({ type }: Column): number {
  const [precision = 10, scale = 0] = type.match(/\d+/g)?.map(Number) ?? [];
  return Math.max(scale, Math.min(mostDecimals, mostDigits - precision + scale));
}

/** The limits of a DECIMAL. */
export const mostDigits = 65;
export const mostDecimals = 30;

/** Every collation's name begins with that of its character set. */
export function characterSetOf({ collation }: Column): string | undefined {
  return collation?.split("_")[0];
}
