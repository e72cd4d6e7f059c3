import { fieldOf } from "../../errors.js";
import { checkMembers, isFunction, type Package } from "../check-client.js";

// What stepchain reads of Drizzle's objects at run time. Drizzle keeps most of it out of its types.

export const drizzlePackage: Package = { name: "Drizzle", testedVersions: "0.33, 0.45 and 1.0" };

export interface Database {
  readonly session: DrizzleSession;
  /** From 1.0. */
  readonly dialect?: { readonly codecs?: Codecs };
  /** Only a transaction has this. */
  readonly rollback?: unknown;
  delete(table: object): { where(condition: Sql): { toSQL(): { sql: string } } };
}

/** What a driver, or the user's `codecs`, does to the parameters of each type. */
export interface Codecs {
  get(column: { codec: string }, step: "normalizeParam" | "castParam"): Codec | undefined;
}

type Codec = (value: unknown, ...others: unknown[]) => unknown;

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

export interface Column {
  /** The kind of JavaScript value, such as `"date"`. From 1.0 it may have two words: `"object date"`. */
  readonly dataType: string;
  /** Such as `"PgTimestamp"`. */
  readonly columnType: string;
  /** The items of an array, before 1.0. */
  readonly baseColumn?: Column;
  /** From 1.0, an array is the column of its items, with a depth. */
  readonly dimensions?: number;
  /** From 1.0, the name of its codec. */
  readonly codec?: string;
  readonly generated?: object;
  readonly onUpdateFn?: () => unknown;
  getSQL(): Sql;
  getSQLType(): string;
  mapToDriverValue(value: unknown): unknown;
}

/** What the `sql` tag makes. */
export interface Sql {
  toQuery(spelling: {
    casing: { getColumnCasing(column: Column): string };
    escapeName(name: string): string;
    escapeString(text: string): string;
    escapeParam(index: number, value: unknown): string;
  }): { sql: string };
}

export interface TableParts {
  readonly table: object;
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
  if (!/Table$/.test(kindOf(table) ?? "")) return undefined;
  const columns = hiddenField(table, "Columns") as Record<string, Column> | undefined;
  const name = hiddenField(table, "OriginalName") as string;
  const baseName = hiddenField(table, "BaseName") as string;
  checkMembers(drizzlePackage, {
    "drizzle:Columns on a table": columns !== undefined,
    "drizzle:OriginalName on a table": name !== undefined,
    "drizzle:BaseName on a table": baseName !== undefined,
    "drizzle:Schema on a table": Symbol.for("drizzle:Schema") in (table as object),
  });
  const entries = Object.entries(columns as Record<string, Column>);
  if (entries[0]) checkColumn(entries[0][1]);
  const schema = hiddenField(table, "Schema") as string | undefined;
  return { table: table as object, schema, name, baseName, columns: new Map(entries) };
}

function checkColumn(column: Column): void {
  checkMembers(drizzlePackage, {
    "column.dataType": typeof column.dataType === "string",
    "column.columnType": typeof column.columnType === "string",
    "column.onUpdateFn": "onUpdateFn" in column,
    "column.getSQL()": isFunction(column, "getSQL"),
    "column.mapToDriverValue()": isFunction(column, "mapToDriverValue"),
  });
}

/** Refuses a version whose database lacks what is read of it. */
export function checkDatabase(database: Database): void {
  const { session, dialect } = database;
  checkMembers(drizzlePackage, {
    "db.session": kindOf(session) !== undefined,
    "session.cache": !fieldOf(database, "$cache") || fieldOf(session, "cache") !== undefined,
    "db.delete()": isFunction(database, "delete"),
    "codecs.get()": !dialect?.codecs || isFunction(dialect.codecs, "get"),
  });
}

/** The session's client. Only a database has the public `$client`, and a transaction does not. */
export function clientOf(session: DrizzleSession): DrizzleSession["client"] {
  checkMembers(drizzlePackage, {
    "session.client": session.client !== undefined,
    "session.logger": isFunction(session.logger, "logQuery"),
  });
  return session.client;
}
