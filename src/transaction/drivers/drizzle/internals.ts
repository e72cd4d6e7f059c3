import { fieldOf } from "../../errors.js";

// What stepchain reads of Drizzle's objects at run time. Drizzle keeps most of it out of its types.

export interface Database {
  readonly session: DrizzleSession;
  readonly dialect: { readonly casing: Casing };
  /** Only a transaction has this. */
  readonly rollback?: unknown;
}

export interface DrizzleSession {
  readonly client: never;
  readonly logger?: Logger;
  readonly cache?: Cache;
}

export interface Logger {
  logQuery(sql: string, parameters: unknown[]): void;
}

export interface Cache {
  onMutate(changed: { tables: string[] }): Promise<void>;
}

export interface Casing {
  getColumnCasing(column: Column): string;
}

export interface Column {
  /** The kind of JavaScript value, such as `"date"`. */
  readonly dataType: string;
  /** Such as `"PgTimestamp"`. */
  readonly columnType: string;
  /** The items of an array. */
  readonly baseColumn?: Column;
  readonly generated?: object;
  readonly onUpdateFn?: () => unknown;
  getSQLType(): string;
  mapToDriverValue(value: unknown): unknown;
}

/** What the `sql` tag makes. */
export interface Sql {
  toQuery(spelling: {
    casing: Casing;
    escapeName(name: string): string;
    escapeString(text: string): string;
    escapeParam(index: number, value: unknown): string;
  }): { sql: string };
}

export interface TableParts {
  readonly schema: string | undefined;
  readonly name: string;
  /** The name without the prefix that a table creator adds. */
  readonly baseName: string;
  /** By property. */
  readonly columns: ReadonlyMap<string, Column>;
}

/** The symbols are registered, so they are the same in every copy of Drizzle. */
function hiddenField(owner: unknown, name: string): unknown {
  return (owner as Record<symbol, unknown> | null | undefined)?.[Symbol.for(`drizzle:${name}`)];
}

/** Drizzle's own name for an object's class, which outlives a minifier. */
export function kindOf(value: unknown): string | undefined {
  return hiddenField(fieldOf(value, "constructor"), "entityKind") as string | undefined;
}

export function isSql(value: unknown): value is Sql {
  return kindOf(value) === "SQL";
}

/** Gives `undefined` for the other things that a schema module exports, such as enums and relations. */
export function partsOf(table: unknown): TableParts | undefined {
  const columns = hiddenField(table, "Columns");
  if (!columns) return undefined;
  return {
    schema: hiddenField(table, "Schema") as string | undefined,
    name: hiddenField(table, "OriginalName") as string,
    baseName: hiddenField(table, "BaseName") as string,
    columns: new Map(Object.entries(columns)),
  };
}
