import { causesOf, messageOf } from "../../errors.js";
import type { Row } from "../../plan/rows.js";
import { Addition, Expression, Unstorable } from "../../plan/values.js";
import type { Coercion, Table } from "../dialect.js";

// SQLite takes any word as a type, keeps text in a column of any type, and adds to that text's first
// digits. So an increment needs a number in the row, in a column that is not meant for text.

const decimals = /DEC|NUM|\bMONEY/i;

// The order of the tests is that of SQLite's rules for a column's affinity.
function numbersIn(type: string): "integers" | "fractions" | "no numbers" {
  if (/INT/i.test(type)) return "integers";
  return /CHAR|CLOB|TEXT|BLOB/i.test(type) ? "no numbers" : "fractions";
}

export function checkingAdditions(type: string): Coercion {
  const holds = numbersIn(type);
  return (cell) => {
    if (!(cell instanceof Addition)) return cell;
    cell.checkColumn(holds);
    if (holds === "fractions" || typeof amountOf(cell) === "bigint") return cell;
    throw new Unstorable("the amount does not fit SQLite's 64 bits");
  };
}

export function amountOf({ digits }: Addition): number | bigint {
  if (digits.includes(".")) return Number(digits);
  const whole = BigInt(digits);
  return BigInt.asIntN(64, whole) === whole ? whole : Number(digits);
}

/**
 * Where integers overflow, `+` goes on with a float, but `sum()` fails. A decimal is a float in
 * SQLite, so its sum is rounded to the 15 digits that are sure: 0.1 and 0.2 then make 0.3.
 */
export function sum(column: string, type: string, amount: string, place: number): string {
  const exponent = "substr(printf('%.14e', max(abs(term))), 18)";
  const total = decimals.test(type)
    ? `CASE typeof(sum(term)) WHEN 'real' THEN round(sum(term), 14 - ${exponent}) ELSE sum(term) END`
    : "sum(term)";
  const terms = `SELECT ${column} AS term UNION ALL SELECT ${amount}`;
  // RAISE works only in a trigger. A bad JSON path fails too, and is quoted in the error.
  const refusal = `json_extract('0', 'stepchain: amount ${place} meets ' || typeof(${column}))`;
  return (
    `CASE WHEN typeof(${column}) IN ('integer', 'real') THEN (SELECT ${total} FROM (${terms})) ` +
    `WHEN ${column} IS NOT NULL THEN ${refusal} END`
  );
}

/** Reads the error of that refusal. `place` counts the row's parameters. */
export const refusalIn: Table["refusalIn"] = (error: unknown, { values }: Row) => {
  const messages = causesOf(error).map(messageOf).join();
  const [, place, found] = /stepchain: amount (\d+) meets (text|blob)/.exec(messages) ?? [];
  const bound = [...values.keys()].filter((at) => !(values[at] instanceof Expression));
  const at = bound[Number(place)];
  if (at === undefined) return undefined;
  const what = found === "text" ? "text" : "bytes";
  return { at, reason: `the row holds ${what} there, and increment() needs a number` };
};
