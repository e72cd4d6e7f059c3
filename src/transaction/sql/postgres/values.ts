import {
  Addition,
  asBuffer,
  type Cell,
  Expression,
  JsonText,
  type Stored,
  Unstorable,
} from "../../plan/values.js";
import type { Coercion } from "../dialect.js";
import { hexOf } from "../hex.js";
import { doubleQuoted } from "../names.js";
import type { ColumnType, Description, Kind } from "./describe.js";

// The client spells a plain value, so the column gets what the client's own query would give it.
// stepchain spells JSON and arrays, on which the clients disagree.

export function objection(value: Stored): string | undefined {
  return typeof value === "string" && value.includes("\0")
    ? "PostgreSQL cannot store the character U+0000 in a string"
    : undefined;
}

export function coercion(
  type: ColumnType,
  role: "key" | "value",
  { reencodes }: Description,
): Coercion {
  const isDayKey = role === "key" && type.name === "date";
  return (cell) => {
    if (isDayKey) checkDay(cell);
    if (cell instanceof Addition) {
      cell.checkColumn(numbersIn[type.kind] ?? "no numbers");
    } else if (Array.isArray(cell)) {
      checkArray(cell, type, reencodes);
    } else if (cell instanceof Uint8Array && type.kind !== "bytea") {
      return asText(cell, type, reencodes);
    } else if (reencodes && !(cell instanceof Expression)) {
      checkReencoded(cell, type.kind);
    }
    return cell;
  };
}

/**
 * PostgreSQL takes the day that a key's text begins with. But pg reads a date as local midnight, whose
 * JSON begins with the day before, east of Greenwich. Such a key would find the wrong row.
 */
function checkDay(key: Cell): void {
  if (typeof key !== "string" || !/T\d\d:\d\d:\d\d\.000Z$/.test(key)) return;
  const instant = new Date(key);
  const local = [instant.getFullYear(), instant.getMonth(), instant.getDate()] as const;
  const isMidnight = new Date(...local).getTime() === instant.getTime();
  if (!isMidnight || instant.getDate() === instant.getUTCDate()) return;
  const [here, inUtc] = [new Date(Date.UTC(...local)).toISOString(), key].map((text) =>
    text.slice(0, 10),
  );
  throw new Unstorable(
    `the column is date, and the key is the start of ${here} in local time, but would find ${inUtc}. Pass the day that you mean, as "${here}"`,
  );
}

const numbersIn: Partial<Record<Kind, "integers" | "fractions">> = {
  integer: "integers",
  fraction: "fractions",
};

function checkArray(array: Stored[], type: ColumnType, reencodes: boolean): void {
  if (type.kind !== "array") {
    throw new Unstorable(
      `the column is ${type.name}, not an array. To store JSON, wrap it in json()`,
    );
  }
  if (!type.items) return;
  for (const item of array) {
    if (Array.isArray(item)) checkArray(item, type, reencodes);
    else if (item instanceof Uint8Array && type.items !== "bytea") throw noBytes(type);
    else if (reencodes) checkReencoded(item, type.items);
  }
}

/** pg stores bytes in a text column as the text that they spell. postgres.js stores their hex digits. */
function asText(bytes: Uint8Array, type: ColumnType, reencodes: boolean): string {
  if (type.kind !== "text" || reencodes || bytes.includes(0)) throw noBytes(type);
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Unstorable(`the column is ${type.name}, and the bytes are not UTF-8`);
  }
}

function noBytes({ name }: ColumnType): Unstorable {
  return new Unstorable(
    `the column is ${name}, which does not hold bytes. Convert them to a string`,
  );
}

/** Refuses what postgres.js would store as something else. */
function checkReencoded(value: Stored, kind: Kind): void {
  if (kind === "boolean" && value !== null && typeof value !== "boolean") {
    throw new Unstorable("this client would store anything but true as false. Pass a boolean");
  }
  if (isJsonKind(kind) && typeof value === "string" && isJsonText(value)) {
    throw new Unstorable(
      "this client would store JSON text as one string. Wrap the value itself in json()",
    );
  }
}

function isJsonKind(kind: Kind | undefined): boolean {
  return kind === "json" || kind === "jsonb";
}

function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Adds a value to the parameters, and gives the SQL that stands for it. */
export function bind(
  value: Stored,
  column: string,
  description: Description,
  parameters: unknown[],
): string {
  if (Array.isArray(value) && needsConstructor(value, description)) {
    return arrayConstructor(value, column, description, parameters);
  }
  parameters.push(parameter(value, description));
  const placeholder = `$${parameters.length}`;
  if (value instanceof Uint8Array) return `${placeholder}::bytea`;
  if (Array.isArray(value)) return placeholder + jsonCast(column, description, "[]");
  return value instanceof JsonText ? placeholder + jsonCast(column, description) : placeholder;
}

/** The cast that keeps postgres.js from encoding JSON text again, if the column or its items are JSON. */
export function jsonCast(column: string, { types, reencodes }: Description, brackets = ""): string {
  const type = types?.get(column);
  const kind = type?.items ?? type?.kind;
  return reencodes && isJsonKind(kind) ? `::text::${kind}${brackets}` : "";
}

// Lends a parameter the column's type without its length or domain. A cast to the whole type would
// cut or round a value in silence, and a key would then find the wrong row.
export function typeOf({ path }: Description, column: string, subscript = ""): string {
  return `(SELECT COALESCE(t.${doubleQuoted(column)}${subscript}, NULL) FROM ${doubleQuoted(...path)} AS t WHERE false)`;
}

/** Whether a value is, or holds, a null that an array's text cannot spell. */
function needsConstructor(value: Stored, description: Description): boolean {
  if (description.readsNulls) return false;
  return Array.isArray(value)
    ? value.some((item) => needsConstructor(item, description))
    : value === null;
}

function arrayConstructor(
  array: Stored[],
  column: string,
  description: Description,
  parameters: unknown[],
): string {
  const items = array.map((item) =>
    Array.isArray(item)
      ? arrayConstructor(item, column, description, parameters)
      : `COALESCE(${bind(item, column, description, parameters)}, ${typeOf(description, column, "[1]")})`,
  );
  return `ARRAY[${items.join(", ")}]`;
}

export function bareParameter(value: Stored, description: Description): unknown {
  const mayBeCast =
    value instanceof Uint8Array || value instanceof JsonText || Array.isArray(value);
  return mayBeCast ? undefined : parameter(value, description);
}

function parameter(value: Stored, description: Description): unknown {
  if (typeof value === "bigint") return String(value);
  if (value instanceof JsonText) return value.text;
  if (value instanceof Uint8Array) return asBuffer(value);
  return Array.isArray(value) ? arrayParameter(value, description) : value;
}

/** Whether a value means the same inside an array parameter as it does as a parameter of its own. */
export function fitsInArray(value: Cell, column: string, description: Description): boolean {
  const { types, reencodes, readsNulls } = description;
  // A row that leaves a column alone has a null there too, so none of them can travel that way.
  if (!readsNulls) return false;
  const kind = types?.get(column)?.kind;
  // `unnest` would flatten arrays, and boxes are not separated by commas.
  if (kind === "array" || kind === "box") return false;
  if (value === null) return true;
  if (Array.isArray(value) || value instanceof Uint8Array || kind === "bytea") return false;
  if (kind === "boolean") return typeof value === "boolean";
  if (kind === "time") return !reencodes && typeof value !== "number";
  if (isJsonKind(kind)) return !reencodes || value instanceof JsonText;
  return !(reencodes && value instanceof Date);
}

/**
 * An array as its text, which every client passes on untouched. It stays an array for `toSQL()` to
 * show, and where the client must choose the time zone of a Date in it.
 */
export function arrayParameter(array: Stored[], { types, reencodes }: Description): unknown {
  return !types || (hasDate(array) && !reencodes) ? plainItems(array) : arrayText(array);
}

function hasDate(value: Stored): boolean {
  return Array.isArray(value) ? value.some(hasDate) : value instanceof Date;
}

function plainItems(array: Stored[]): unknown[] {
  return array.map((item) => {
    if (Array.isArray(item)) return plainItems(item);
    return item instanceof JsonText || item instanceof Uint8Array ? textOf(item) : item;
  });
}

/** How PostgreSQL reads a value. A Date is in UTC. */
export function textOf(value: NonNullable<Stored>): string {
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return arrayText(value);
  if (value instanceof JsonText) return value.text;
  return value instanceof Date ? timestamp(value) : `\\x${hexOf(value)}`;
}

function arrayText(array: Stored[]): string {
  return `{${array.map(itemText).join()}}`;
}

function itemText(item: Stored): string {
  if (item === null) return "NULL";
  const text = textOf(item);
  if (typeof item === "number" || typeof item === "boolean" || Array.isArray(item)) return text;
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

// PostgreSQL reads neither the signed years of ISO 8601 nor its year 0.
function timestamp(date: Date): string {
  const year = date.getUTCFullYear();
  const digits = String(year < 1 ? 1 - year : year).padStart(4, "0");
  return date.toISOString().replace(/^[+-]?\d+/, digits) + (year < 1 ? " BC" : "");
}
