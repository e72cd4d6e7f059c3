import { fieldOf, TransactionError } from "../../errors.js";
import { digitsOf } from "../../plan/increment.js";
import { isJson, type Json, json, tagOf } from "../../plan/json.js";
import { Unstorable } from "../../plan/values.js";
import { type Column, isSql } from "./internals.js";

// Drizzle's encoders trust their input: a boolean column stores "false" as true, and JSON turns NaN
// into null. So a value is checked first, and then encoded as Drizzle reads it back.

/** Gives what to send for a value. A custom type may give SQL. */
export function encodeValue(column: Column, value: unknown): unknown {
  if (value === null || value === undefined) return value;
  if (typeof value === "object") refuseSql(value);
  if (column.baseColumn) return encodeArray(column.baseColumn, value);
  if (column.columnType.includes("Json")) return encodeJson(column, value);
  if (column.dataType === "custom") return encodeCustom(column, value);
  checkKind(column, value);
  if (column.columnType === "MySqlDate") return encodeDay(value as Date);
  return column.mapToDriverValue(value);
}

/** Gives the amount of an `increment`, if the column's stored numbers are those that Drizzle shows. */
export function encodeAmount(column: Column, amount: unknown): unknown {
  if (!["number", "bigint", "string", "custom"].includes(column.dataType)) {
    throw new Unstorable("increment() needs a numeric column");
  }
  if (column.dataType !== "custom") return amount;
  if (digitsOf(column.mapToDriverValue(amount)) === digitsOf(amount)) return amount;
  throw new Unstorable("increment() cannot add to a custom type whose toDriver changes the number");
}

function refuseSql(value: object): void {
  if (typeof fieldOf(value, "getSQL") !== "function") return;
  throw new Unstorable("Drizzle's SQL cannot be a value. Use increment(), or Drizzle's update()");
}

// Drizzle's own text for an array garbles bytes, and spells a missing item "undefined".
function encodeArray(items: Column, value: unknown): unknown[] {
  if (!Array.isArray(value)) throw wrongKind("an array", value);
  return Array.from(value, (item) => {
    const encoded = encodeValue(items, item);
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
  const encoded = column.mapToDriverValue(isMarked(value) ? JSON.parse(value["~json"]) : value);
  if (encoded === undefined) throw new Unstorable("the custom type's toDriver gave undefined");
  // Such a type leaves it to the client to write the JSON.
  const isBareJson =
    isStructure(encoded) && !isSql(encoded) && /^jsonb?$/i.test(column.getSQLType());
  return isBareJson ? asJson(encoded) : encoded;
}

function isStructure(value: unknown): boolean {
  return tagOf(value) === "Object" || Array.isArray(value);
}

function checkKind({ dataType }: Column, value: unknown): void {
  if (dataType === "date") {
    if (tagOf(value) !== "Date") throw wrongKind("a Date", value);
    if (Number.isNaN((value as Date).getTime())) throw new Unstorable("the Date is invalid");
  } else if (dataType === "boolean") {
    if (typeof value !== "boolean") throw wrongKind("a boolean", value);
  } else if (dataType === "array") {
    // A vector, or the coordinates of a point or a line.
    if (!Array.isArray(value)) throw wrongKind("an array", value);
  } else if (dataType === "number" || dataType === "bigint") {
    // Digits in a string, as from a URL, are left to the database.
    if (!["number", "bigint", "string"].includes(typeof value)) throw wrongKind("a number", value);
  } else if (dataType === "string") {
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
function encodeDay(date: Date): Date | string {
  const [day, time] = date.toISOString().split("T") as [string, string];
  return time === "00:00:00.000Z" ? day : date;
}
