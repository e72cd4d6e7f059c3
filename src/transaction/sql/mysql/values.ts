import type { Form } from "../../plan/table-facts.js";
import {
  Addition,
  asBuffer,
  type Cell,
  JsonText,
  type Stored,
  Unstorable,
} from "../../plan/values.js";
import type { Coercion } from "../dialect.js";
import type { Column, Kind } from "./describe.js";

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

function isNumeric(cell: Cell): cell is Numeric {
  return typeof cell === "number" || typeof cell === "bigint" || typeof cell === "boolean";
}

function isSmallInteger(value: Numeric): boolean {
  const number = Number(value);
  return Number.isInteger(number) && Math.abs(number) < exponentFrom;
}

function holdsNumbers(kind: Kind): boolean {
  return kind === "integer" || kind === "decimal" || kind === "float";
}

const numberText = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

/** MySQL converts between any two types, and often with no word. This leaves it nothing to guess. */
export function coercion(column: Column, role: "key" | "value"): Coercion {
  const { type, kind } = column;
  // As a double, 100000 would be squeezed into varchar(5) as '1e5', and the key 7 would match '007'.
  const wantsDigits =
    kind === "text" || kind === "binary" || (kind === "decimal" && role === "key");
  const wantsNumberText = holdsNumbers(kind) && role === "key";
  return (cell) => {
    if (isNumeric(cell)) {
      if (kind === "coded" && !isSmallInteger(cell)) {
        throw new Unstorable(
          `the column is ${type}, which takes only whole numbers below 10^15. Pass a string or bytes`,
        );
      }
      return wantsDigits ? String(parameter(cell)) : cell;
    }
    if (cell instanceof Addition) {
      checkAddition(cell, kind);
    } else if (cell instanceof Date && holdsNumbers(kind)) {
      throw new Unstorable(`the column is ${type}, which does not hold a Date`);
    } else if (wantsNumberText && !(typeof cell === "string" && numberText.test(cell))) {
      // Outside strict mode, "7abc" would match 7, and "abc" would match 0.
      throw new Unstorable(`the column is ${type}, and the key is not a number`);
    }
    return cell;
  };
}

const mostDigits = 65;
const mostDecimals = 30;

function checkAddition(addition: Addition, kind: Kind): void {
  if (!holdsNumbers(kind)) addition.checkColumn("no numbers");
  if (kind === "integer") addition.checkColumn("integers");
  const [whole = "", decimals = ""] = addition.digits.replace(/^[+-]/, "").split(".");
  if (
    kind !== "float" &&
    (whole.length > mostDigits - mostDecimals || decimals.length > mostDecimals)
  ) {
    throw new Unstorable(
      `an amount may have ${mostDigits - mostDecimals} digits before its point, and ${mostDecimals} after`,
    );
  }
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
