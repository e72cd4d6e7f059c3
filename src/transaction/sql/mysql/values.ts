import type { Form } from "../../plan/table-facts.js";
import { asBuffer, type Cell, JsonText, type Stored } from "../../plan/values.js";
import { type Kind, mostDecimals, mostDigits } from "./describe.js";

export function objection(value: Stored): string | undefined {
  if (typeof value === "number")
    return Number.isFinite(value) ? undefined : `MySQL has no ${value}`;
  if (value instanceof Date && (value.getUTCFullYear() < 0 || value.getUTCFullYear() > 9999)) {
    return "MySQL has no dates outside the years 0 to 9999";
  }
  return Array.isArray(value) ? "MySQL has no arrays. To store JSON, wrap it in json()" : undefined;
}

// mysql2 binds a number as a double, and from here on MySQL writes a double with an exponent.
const exponentFrom = 1e15;

/** Only a small integer travels as a number. Any other goes as its digits, which are read exactly. */
export function parameter(value: Stored): unknown {
  if (typeof value === "string") return value;
  if (isNumeric(value)) return isSmallInteger(value) ? Number(value) + 0 : String(value); // -0 becomes 0.
  if (value instanceof JsonText) return value.text;
  return value instanceof Uint8Array ? asBuffer(value) : value;
}

type Numeric = number | bigint | boolean;

export function isNumeric(cell: Cell): cell is Numeric {
  return typeof cell === "number" || typeof cell === "bigint" || typeof cell === "boolean";
}

export function isSmallInteger(value: Numeric): boolean {
  const number = Number(value);
  return Number.isInteger(number) && Math.abs(number) < exponentFrom;
}

export function holdsNumbers(kind: Kind): boolean {
  return kind === "integer" || kind === "decimal" || kind === "float";
}

/** The SQL for a column plus an amount that comes as digits. With no cast, both would become doubles. */
export function sum(current: string, amount: string, kind: Kind | undefined): string {
  if (kind === "float") return `${current} + ${amount}`;
  return `${current} + CAST(${amount} AS DECIMAL(${mostDigits}, ${mostDecimals}))`;
}

/** A batch carries each value as a string, unless the column would read that as something else. */
export function formOf(value: Stored, kind: Kind): Form | undefined {
  if (isNumeric(value)) return holdsNumbers(kind) || !isSmallInteger(value) ? "value" : "number";
  if (value instanceof Uint8Array)
    return kind === "binary" || kind === "text" || kind === "coded" ? "bytes" : undefined;
  if (value instanceof Date) return kind === "time" || kind === "text" ? "value" : undefined;
  return "value";
}
