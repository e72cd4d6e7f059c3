import type { Stored } from "../../plan/values.js";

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

/**
 * Only a small integer travels as a number. Any other goes as its digits, which a DECIMAL or BIGINT
 * column reads exactly, and which no neighbour in a batch can pad with zeros.
 */
export function parameter(value: Stored): unknown {
  if (typeof value === "string") return value;
  // Older releases of mysql2 know no bytes but a Buffer.
  if (typeof value === "object") return value instanceof Uint8Array ? Buffer.from(value) : value;
  return isSmallInteger(value) ? Number(value) + 0 : String(value); // Adding 0 turns -0 into 0.
}

function isSmallInteger(value: number | bigint | boolean): boolean {
  const number = Number(value);
  return Number.isInteger(number) && Math.abs(number) < exponentFrom;
}

/** The SQL type that a value's parameter has. `undefined` for NULL, which suits them all. */
export function kindOf(value: Stored): string | undefined {
  if (value === null) return undefined;
  if (typeof value === "string") return "string";
  if (typeof value !== "object") return isSmallInteger(value) ? "number" : "string";
  if (value instanceof Date) return value.getTime() % 1000 === 0 ? "seconds" : "milliseconds";
  return "bytes";
}
