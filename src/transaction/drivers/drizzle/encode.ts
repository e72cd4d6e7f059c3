import { fieldOf, TransactionError } from "../../errors.js";
import { digitsOf } from "../../plan/increment.js";
import { isJson, type Json, json, tagOf } from "../../plan/json.js";
import { Unstorable } from "../../plan/values.js";
import { type Codecs, type Column, isSql } from "./internals.js";

// Drizzle's encoders trust their input: a boolean column stores "false" as true, and JSON turns NaN
// into null. So a value is checked first, and then encoded as Drizzle reads it back.

/** Gives what to send for a value. A custom type may give SQL. */
export function encodeValue(
  column: Column,
  value: unknown,
  codecs: Codecs | undefined,
  depth: number = column.dimensions ?? 0,
): unknown {
  if (value === null || value === undefined) return value;
  if (typeof value === "object") refuseSql(value);
  const { baseColumn } = column;
  if (baseColumn) return encodeArray(value, (item) => encodeValue(baseColumn, item, codecs));
  if (depth > 0) return encodeArray(value, (item) => encodeValue(column, item, codecs, depth - 1));
  const encoded = encodeItem(column, value);
  return encoded === null || isSql(encoded) ? encoded : throughCodec(column, encoded, codecs);
}

function encodeItem(column: Column, value: unknown): unknown {
  const kind = kindOfValues(column);
  if (kind === "custom") return encodeCustom(column, value);
  if (column.columnType.includes("Json")) return encodeJson(column, value);
  checkKind(kind, value);
  // As a key, a day with a time may be refused.
  if (column.columnType === "PgDate") return String(toDriver(column, value)).replace(/T.*Z/, "");
  if (column.columnType === "MySqlDate") return encodeDay(toDriver(column, value));
  return toDriver(column, value);
}

/** From 1.0, an array's encoder takes the whole array. An item that is a list must not pass for one. */
function toDriver(column: Column, item: unknown): unknown {
  const depth = column.dimensions ?? 0;
  let value = item;
  for (let level = 0; level < depth; level++) value = [value];
  value = column.mapToDriverValue(value);
  for (let level = 0; level < depth; level++) value = (value as unknown[])[0];
  return value;
}

/** `"number int32"` gives `"number"`, and `"object date"` gives `"date"`, as before 1.0. */
function kindOfValues({ dataType }: Column): string {
  const [kind = "", detail] = dataType.split(" ");
  return kind === "object" ? (detail ?? kind) : kind;
}

/**
 * From 1.0, `codecs` may convert a parameter once more. Those that come with Drizzle only spell JSON
 * and arrays, and cast a parameter to its column's own type, which stepchain sees to by itself.
 */
function throughCodec(column: Column, value: unknown, codecs: Codecs | undefined): unknown {
  const { codec } = column;
  if (!codecs || !codec) return value;
  const cast = String(codecs.get({ codec }, "castParam")?.("?", column, 0) ?? "?");
  if (!/^\?(::\w+)?$/.test(cast)) {
    throw new Unstorable(
      `the codec "${codec}" wraps its parameter in SQL, which stepchain cannot follow`,
    );
  }
  const normalize = codecs.get({ codec }, "normalizeParam");
  if (!normalize) return value;
  if (!isMarked(value)) return normalize(value, 0);
  const text = normalize(JSON.parse(value["~json"]), 0);
  return typeof text === "string" ? json(JSON.parse(text)) : value;
}

/** Gives the amount of an `increment`, if the column's stored numbers are those that Drizzle shows. */
export function encodeAmount(column: Column, amount: unknown, codecs: Codecs | undefined): unknown {
  const kind = kindOfValues(column);
  if (column.dimensions || !["number", "bigint", "string", "custom"].includes(kind)) {
    throw new Unstorable("increment() needs a numeric column");
  }
  const encoded = kind === "custom" ? column.mapToDriverValue(amount) : amount;
  if (digitsOf(throughCodec(column, encoded, codecs)) === digitsOf(amount)) return amount;
  throw new Unstorable(
    "increment() cannot add to a column whose codec or toDriver changes the number",
  );
}

function refuseSql(value: object): void {
  if (typeof fieldOf(value, "getSQL") !== "function") return;
  throw new Unstorable("Drizzle's SQL cannot be a value. Use increment(), or Drizzle's update()");
}

// Drizzle's own text for an array garbles bytes, and spells a missing item "undefined".
function encodeArray(value: unknown, encode: (item: unknown) => unknown): unknown[] {
  if (!Array.isArray(value)) throw wrongKind("an array", value);
  return Array.from(value, (item) => {
    const encoded = encode(item);
    if (isSql(encoded)) throw new Unstorable("an array cannot hold the SQL that toDriver gave");
    return encoded;
  });
}

function encodeJson(column: Column, value: unknown): unknown {
  const marked = asJson(value);
  if (column.columnType !== "SQLiteBlobJson") return marked;
  return column.mapToDriverValue(JSON.parse(marked["~json"]));
}

function asJson(value: unknown): Json {
  try {
    return isMarked(value) ? value : json(value);
  } catch (error) {
    // Its cause has the bare reason, to which the table, key and column can be added.
    throw error instanceof TransactionError ? error.cause : error;
  }
}

function isMarked(value: unknown): value is Json {
  return typeof value === "object" && value !== null && isJson(value);
}

function encodeCustom(column: Column, value: unknown): unknown {
  const encoded = toDriver(column, isMarked(value) ? JSON.parse(value["~json"]) : value);
  if (encoded === undefined) throw new Unstorable("the custom type's toDriver gave undefined");
  if (encoded === null || isSql(encoded)) return encoded;
  if (/^jsonb?$/.test(column.codec ?? "")) return asJson(encoded);
  // Such a type leaves it to the client to write the JSON.
  const isBareJson = isStructure(encoded) && /^jsonb?$/i.test(column.getSQLType());
  return isBareJson ? asJson(encoded) : encoded;
}

function isStructure(value: unknown): boolean {
  return tagOf(value) === "Object" || Array.isArray(value);
}

function checkKind(kind: string, value: unknown): void {
  if (kind === "date") {
    if (tagOf(value) !== "Date") throw wrongKind("a Date", value);
    if (Number.isNaN((value as Date).getTime())) throw new Unstorable("the Date is invalid");
  } else if (kind === "boolean") {
    if (typeof value !== "boolean") throw wrongKind("a boolean", value);
  } else if (kind === "array") {
    // A vector, or the coordinates of a point or a line.
    if (!Array.isArray(value)) throw wrongKind("an array", value);
  } else if (kind === "number" || kind === "bigint") {
    // Digits in a string, as from a URL, are left to the database.
    if (!["number", "bigint", "string"].includes(typeof value)) throw wrongKind("a number", value);
  } else if (kind === "string") {
    // Drizzle types MySQL's binary columns as strings.
    const isObject = typeof value === "object" && tagOf(value) !== "Uint8Array";
    if (isObject) throw wrongKind("a string", value);
  }
}

function wrongKind(expected: string, value: unknown): Unstorable {
  return new Unstorable(
    `the Drizzle column takes ${expected}, and was given this: ${tagOf(value)}`,
  );
}

/**
 * Drizzle reads a MySQL DATE as midnight in UTC, but lets mysql2 write it in local time. West of
 * Greenwich, a day that was read would be written back as the day before.
 */
function encodeDay(date: unknown): unknown {
  // From 1.0, Drizzle writes the day itself.
  if (typeof date === "string") return date;
  const [day, time] = (date as Date).toISOString().split("T") as [string, string];
  return time === "00:00:00.000Z" ? day : date;
}
