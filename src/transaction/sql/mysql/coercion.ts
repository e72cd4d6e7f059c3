import { Addition, type Cell, Expression, Unstorable } from "../../plan/values.js";
import type { Coercion } from "../dialect.js";
import {
  type Column,
  type Kind,
  keyScaleOf,
  membersOf,
  mostDecimals,
  mostDigits,
} from "./describe.js";
import { holdsNumbers, isNumeric, isSmallInteger, parameter } from "./values.js";

// MySQL converts between any two types, often with no word, and for a key by rules that depend on the
// statement and its plan. A coercion leaves it nothing to guess.

export function coercion(column: Column, role: "key" | "value"): Coercion {
  const { type, kind } = column;
  const ofType = role === "key" ? keyCoercion(column) : valueCoercion(column);
  return (cell) => {
    if (cell instanceof Addition) {
      checkAddition(cell, kind);
      return cell;
    }
    if (cell instanceof Date && holdsNumbers(kind)) {
      throw new Unstorable(`the column is ${type}, which does not hold a Date`);
    }
    return ofType && cell !== null && !(cell instanceof Expression) ? ofType(cell) : cell;
  };
}

function valueCoercion(column: Column): Coercion | undefined {
  const { type, kind } = column;
  // As a double, 100000 would be squeezed into varchar(5) as '1e5', and the key 7 would match '007'.
  if (kind === "text" || kind === "binary") return asDigits;
  if (/^(enum|set)\b/.test(type)) return memberCoercion(column);
  return kind === "coded" ? (cell) => checkedCode(cell, type) : undefined;
}

function keyCoercion(column: Column): Coercion | undefined {
  const { type, kind } = column;
  if (kind === "decimal") return decimalKeyCoercion(column);
  if (holdsNumbers(kind)) return (cell) => checkedNumber(cell, type);
  if (kind === "time") return (cell) => checkedTime(cell, type);
  if (/^(bit|year)\b/.test(type)) return (cell) => codeKey(cell, type);
  // As a key, digits are compared as text, and are never a position.
  if (kind === "coded" && hasNumbers(membersOf(column))) return asDigits;
  return valueCoercion(column);
}

function asDigits(cell: Cell): Cell {
  return isNumeric(cell) ? String(parameter(cell)) : cell;
}

const numberText = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

// Outside strict mode, "7abc" would match 7, and "abc" would match 0.
function checkedNumber(key: Cell, type: string): Cell {
  if (isNumeric(key) || (typeof key === "string" && numberText.test(key))) return key;
  throw new Unstorable(`the column is ${type}, and the key is not a number`);
}

/** The key is cast, so it must not be one that the cast would round. */
function decimalKeyCoercion(column: Column): Coercion {
  const scale = keyScaleOf(column);
  return (cell) => {
    const text = String(asDigits(checkedNumber(cell, column.type)));
    const [digits = "", exponent = 0] = text.trim().split(/e/i);
    const decimals = digits.split(".")[1]?.replace(/0+$/, "").length ?? 0;
    if (decimals - Number(exponent) <= scale) return text;
    throw new Unstorable(`the column is ${column.type}, and the key has over ${scale} decimals`);
  };
}

function checkedCode(cell: Cell, type: string): Cell {
  if (!isNumeric(cell) || isSmallInteger(cell)) return cell;
  throw new Unstorable(
    `the column is ${type}, which takes only whole numbers below 10^15. Pass a string or bytes`,
  );
}

/** A BIT or YEAR is sure to be found only by a number. mysql2 reads a BIT as bytes. */
function codeKey(key: Cell, type: string): Cell {
  const isBit = type.startsWith("bit");
  if (key instanceof Date && !isBit) return key;
  const number =
    key instanceof Uint8Array && isBit
      ? key.reduce((sum, byte) => sum * 256 + byte, 0)
      : Number(checkedNumber(key, type));
  if (isSmallInteger(number)) return number;
  throw new Unstorable(`the column is ${type}, which is found only by a whole number below 10^15`);
}

/**
 * An ENUM or SET reads a number, and digits that are no member, as a position among its members.
 * That is what was meant only if no member is a number itself.
 */
function memberCoercion(column: Column): Coercion {
  const members = membersOf(column);
  const takesPositions = !hasNumbers(members);
  return (cell) => {
    const text = asDigits(cell);
    if (typeof text !== "string" || !numberText.test(text)) return cell;
    if (members.includes(text)) return text;
    if (takesPositions && typeof cell !== "boolean") return checkedCode(cell, column.type);
    throw new Unstorable(`the column is ${column.type}, which has no member '${text}'`);
  };
}

function hasNumbers(members: readonly string[]): boolean {
  return members.some((member) => numberText.test(member));
}

// A date or time that is not well formed is read as far as it makes sense, or else as zero.
// A SELECT then finds a row, and an UPDATE finds it only if the column has no index.
const fraction = String.raw`(\.\d{0,6})?`;
const minutesOn = String.raw`(:[0-5]?\d(:[0-5]?\d${fraction})?)`;
const dateForms = [
  String.raw`(\d\d){1,2}[-/.](0?\d|1[0-2])[-/.]([0-2]?\d|3[01])([ T]([01]?\d|2[0-3])${minutesOn}?)?`,
  String.raw`(\d\d){1,2}(0\d|1[0-2])([0-2]\d|3[01])(([01]\d|2[0-3])[0-5]\d[0-5]\d${fraction})?`,
];
const timeForms = [
  String.raw`-?([0-7]?\d?\d|8[0-2]\d|83[0-8])${minutesOn}`,
  String.raw`-?([0-2]?\d|3[0-3]) ([01]\d|2[0-3])${minutesOn}?`,
  String.raw`-?(([0-7]?\d?\d)?[0-5]\d[0-5]\d|\d[0-5]\d|[0-5]?\d)${fraction}`,
];
const dateText = /* @__PURE__ */ new RegExp(`^ *(${dateForms.join("|")}) *$`);
const timeText = /* @__PURE__ */ new RegExp(`^ *(${timeForms.join("|")}) *$`);

function checkedTime(key: Cell, type: string): Cell {
  const isTimeOfDay = /^time\b/.test(type);
  if (key instanceof Date && !isTimeOfDay) return key;
  const given = asDigits(key);
  // .NET writes seven decimals.
  const text = typeof given === "string" ? given.replace(/(\.\d{6})0+$/, "$1") : "";
  if ((isTimeOfDay ? timeText : dateText).test(text)) return text;
  const advice = isTimeOfDay
    ? 'text such as "23:59:00"'
    : 'a Date, or text such as "2020-01-31 23:59:00"';
  throw new Unstorable(
    `the column is ${type}, and the key is not in its form. Pass ${advice}, with no time zone`,
  );
}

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
