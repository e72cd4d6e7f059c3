import { badInput } from "../errors.js";

/**
 * A value made by {@link increment}. A schema may add it to a column's type, as in
 * `balance: string | Increment`, where a decimal column would otherwise look like text.
 *
 * @example
 * ```ts
 * import { type Increment, increment } from "stepchain/transaction";
 *
 * const oneMore: Increment = increment(1);
 * ```
 */
export interface Increment {
  readonly "~increment": number | bigint | string;
}

/**
 * A value for a numeric column. The database adds the amount to what the column holds, so
 * concurrent runs lose nothing. As in SQL, a column that is `NULL` stays `NULL`.
 *
 * @param amount - It may be negative. Digits in a string, such as `"0.10"`, are added exactly.
 * @throws `TransactionError` for an amount that is not a finite number.
 *
 * @example
 * ```ts
 * import { type Driver, increment, transaction } from "stepchain/transaction";
 * declare const driver: Driver;
 *
 * const step = transaction(driver).updateTable("accounts").row(1).column("balance", increment(-10));
 * await step.getTransaction().execute();
 * ```
 */
export function increment(amount: number | bigint | string): Increment {
  if (digitsOf(amount) === undefined) throw badInput(badAmount);
  return { "~increment": amount, [mark]: true } as Increment;
}

export const badAmount = 'increment() needs a finite number, a bigint, or digits such as "-1.50"';

// A symbol, so that parsed input cannot pose as marked. Registered, so both module formats share it.
const mark = Symbol.for("stepchain.increment");

export function isIncrement(value: unknown): value is Increment {
  return typeof value === "object" && value !== null && mark in value;
}

/** An amount with no exponent and no zeros after its last decimal: `"1.50"` gives `"1.5"`. */
export function digitsOf(amount: unknown): string | undefined {
  if (typeof amount === "bigint") return String(amount);
  if (typeof amount === "number") return Number.isFinite(amount) ? inFull(amount) : undefined;
  if (typeof amount !== "string" || !/^[+-]?\d+(\.\d+)?$/.test(amount)) return undefined;
  return amount.includes(".") ? amount.replace(/\.?0*$/, "") : amount;
}

// 1.5e-7 -> "0.00000015"
function inFull(amount: number): string {
  if (Number.isInteger(amount)) return String(BigInt(amount));
  const [mantissa = "", exponent] = String(Math.abs(amount)).split("e-");
  if (!exponent) return String(amount);
  const zeros = "0".repeat(Number(exponent) - 1);
  return `${amount < 0 ? "-" : ""}0.${zeros}${mantissa.replace(".", "")}`;
}
