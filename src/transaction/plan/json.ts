import { badInput, messageOf } from "../errors.js";

/**
 * A value marked by {@link json}. `Value` is checked against the column's type.
 *
 * @example
 * ```ts
 * import { type Json, json } from "stepchain/transaction";
 *
 * const defaults: Json<{ theme: string }> = json({ theme: "dark" });
 * ```
 */
export interface Json<Value = unknown> {
  /** The JSON text that is stored. */
  readonly "~json": string;
  /** Never present: it only holds the type. */
  readonly "~value"?: [Value];
}

/**
 * Marks a value to be stored as JSON, and takes its text at once. A bare object is refused, and a
 * bare array means a PostgreSQL array. `json(null)` stores JSON's `null`, not SQL's `NULL`.
 *
 * @throws `TransactionError` for what JSON would lose: `NaN`, a bigint, a `Map`, a cycle.
 *
 * @example
 * ```ts
 * import { type Driver, json, transaction } from "stepchain/transaction";
 * declare const driver: Driver;
 *
 * const step = transaction(driver).updateTable("users").row(1).column("settings", json({ theme: "dark" }));
 * await step.getTransaction().execute();
 * ```
 */
export function json<Value>(value: Value): Json<Value> {
  try {
    const text: string | undefined = JSON.stringify(value, refuseLosses);
    if (text === undefined) throw new TypeError("undefined has no JSON form");
    return { "~json": text, [mark]: true } as Json<Value>;
  } catch (cause) {
    throw badInput(`json() cannot store this value: ${messageOf(cause)}`, { cause });
  }
}

// A symbol, so that parsed input cannot pose as marked. Registered, so both module formats share it.
const mark = Symbol.for("stepchain.json");

export function isJson(value: object): value is Json {
  return mark in value;
}

/** `"Date"`, `"Map"`, `"Object"`. Unlike `instanceof`, it holds for a value from another realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

function refuseLosses(this: Record<string, unknown>, name: string, value: unknown): unknown {
  const lost = lossIn(value, this[name]);
  if (lost) throw new TypeError(`${lost}${name && ` at "${name}"`} has no JSON form`);
  return typeof value === "object" && value && isJson(value) ? JSON.parse(value["~json"]) : value;
}

// `value` is what `toJSON` made of `original`.
function lossIn(value: unknown, original: unknown): string | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : String(value);
  if (/^(bigint|function|symbol)$/.test(typeof value)) return `a ${typeof value}`;
  if (value === null) return tagOf(original) === "Date" ? "an invalid Date" : undefined;
  if (typeof value !== "object" || /^(Object|Array)$/.test(tagOf(value))) return undefined;
  return `an instance of ${tagOf(value)}`;
}
