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
import { isDateText, isTimeText } from "./times.js";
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
  if (kind === "time") return (cell) => checkedTime(cell, column);
  if (/^bit\b/.test(type)) return (cell) => bitKey(cell, type);
  if (/^year\b/.test(type)) return (cell) => yearKey(cell, type);
  if (kind === "coded" && hasNumbers(membersOf(column))) return memberKeyCoercion(column);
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

/** The key is cast. One that the cast would round can equal no value, so null takes its place. */
function decimalKeyCoercion(column: Column): Coercion {
  const scale = keyScaleOf(column);
  return (cell) => {
    const text = String(asDigits(checkedNumber(cell, column.type)));
    return decimalsIn(text) <= scale ? text : null;
  };
}

// "1.50" -> 1, "1500e-3" -> 1, "100" -> -2
function decimalsIn(number: string): number {
  const [digits = "", exponent = 0] = number.trim().split(/e/i);
  if (!/[1-9]/.test(digits)) return 0;
  const [whole = "", decimals = ""] = digits.split(".");
  return (whole + decimals).replace(/0+$/, "").length - whole.length - Number(exponent);
}

function checkedCode(cell: Cell, type: string): Cell {
  if (!isNumeric(cell) || isSmallInteger(cell)) return cell;
  throw new Unstorable(
    `the column is ${type}, which takes only whole numbers below 10^15. Pass a string or bytes`,
  );
}

/** mysql2 reads a BIT as bytes. An index takes a string for bytes too, if it has eight or fewer. */
function bitKey(key: Cell, type: string): Cell {
  if (typeof key === "string" && /^[1-9]\d{15,}$/.test(key)) return key;
  const number = key instanceof Uint8Array ? key.reduce((sum, byte) => sum * 256 + byte, 0) : key;
  return wholeKey(number, type);
}

/** Digits stay text, because the year "00" is 2000, and the year 0 is not. */
function yearKey(key: Cell, type: string): Cell {
  if (key instanceof Date) return key;
  const given = decoded(key);
  const isYear = typeof given === "string" && (/^\d+$/.test(given) || isDateText(given));
  return isYear ? given : wholeKey(given, type);
}

function wholeKey(key: Cell, type: string): number {
  const number = Number(checkedNumber(key, type));
  if (isSmallInteger(number)) return number;
  throw new Unstorable(`the column is ${type}, which is found only by a whole number below 10^15`);
}

function decoded(cell: Cell): Cell {
  return cell instanceof Uint8Array ? new TextDecoder().decode(cell) : cell;
}

/**
 * An ENUM or SET reads a number, and digits that are no member, as a position among its members.
 * That cannot be what was meant if it picks a member that is another number.
 */
function memberCoercion(column: Column): Coercion {
  const members = membersOf(column);
  const takesAnyPosition = !hasNumbers(members);
  return (cell) => {
    const text = asDigits(cell);
    if (typeof text !== "string" || !numberText.test(text)) return cell;
    if (members.includes(text.trimEnd())) return text;
    // `true` is read as the first position.
    if (cell === true && /^(y|yes|t|true|on)$/i.test(members[0] ?? "")) return 1;
    const isPosition = takesAnyPosition || isPlainPosition(Number(text), members, column.type);
    if (isPosition && typeof cell !== "boolean") return checkedCode(cell, column.type);
    throw new Unstorable(`the column is ${column.type}, which has no member '${text}'`);
  };
}

/** As a key, digits are compared as text, and are never a position. */
function memberKeyCoercion(column: Column): Coercion {
  const members = membersOf(column);
  return (cell) => {
    const isOtherNumber =
      isNumeric(cell) && typeof cell !== "boolean" && !members.includes(String(cell));
    return isOtherNumber && isPlainPosition(Number(cell), members, column.type)
      ? cell
      : asDigits(cell);
  };
}

/** Whether the column has the position, and no other number in it. A SET has a bit for each member. */
function isPlainPosition(position: number, members: readonly string[], type: string): boolean {
  if (!isSmallInteger(position) || position < 0) return false;
  if (type.startsWith("enum")) {
    const member = members[position - 1];
    return member !== undefined && !hasNumbers([member]);
  }
  const others = members.filter(
    (member, at) => Math.floor(position / 2 ** at) % 2 === 1 && Number(member) !== 2 ** at,
  );
  return position < 2 ** members.length && !hasNumbers(others);
}

function hasNumbers(members: readonly string[]): boolean {
  return members.some((member) => numberText.test(member));
}

// With a key that is not read whole, a SELECT finds a row, and an UPDATE finds it only without an index.
function checkedTime(key: Cell, { type, key: index }: Column): Cell {
  if (key instanceof Date) return key;
  const isTimeOfDay = /^time\b/.test(type);
  const given = asDigits(decoded(key));
  // .NET writes seven decimals.
  const text = typeof given === "string" ? given.replace(/(\.\d{6})0+$/, "$1") : "";
  const isCut = index !== "" && /\d\.\d{7,}\s*$/.test(text);
  if (!isCut && (isTimeOfDay ? isTimeText(text) : isDateText(text))) return text;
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
