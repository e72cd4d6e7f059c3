import { badAmount, digitsOf, isIncrement } from "./increment.js";
import { isJson, tagOf } from "./json.js";

/** A value as a plan holds it: checked, and a copy that the caller can no longer change. */
export type Stored =
  null | string | number | bigint | boolean | Date | Uint8Array | JsonText | Stored[];

/** What a row sets a column to. */
export type Cell = Stored | Addition | Expression;

/** What `json()` gave. It stays apart from a string, which some clients would encode again. */
export class JsonText {
  constructor(readonly text: string) {}
}

/** What `increment()` gave. */
export class Addition {
  readonly digits: string;

  constructor(amount: unknown) {
    const digits = digitsOf(amount);
    if (digits === undefined) throw new Unstorable(badAmount);
    this.digits = digits;
  }

  /** Refuses a column that cannot hold the sum, and might round it or read its text as 0. */
  checkColumn(holds: "integers" | "fractions" | "no numbers"): void {
    if (holds === "no numbers") throw new Unstorable("increment() needs a numeric column");
    if (holds === "integers" && this.digits.includes(".")) {
      throw new Unstorable(`the column holds whole numbers, so ${this.digits} cannot be added`);
    }
  }
}

/** SQL with no parameters, written into the statement as it is. Only a driver can make one. */
export class Expression {
  constructor(
    readonly sql: string,
    /** On MySQL, a row's own statement shows it the values set before it, and a batch does not. */
    readonly readsNewValues: boolean = false,
  ) {}
}

/** Says why an engine cannot store a value, if it cannot. */
export type Objection = (value: Stored) => string | undefined;

/** Thrown with the bare reason. Whoever catches it adds the table, key and column. */
export class Unstorable extends Error {}

const loneSurrogate = /\p{Surrogate}/u;

// PostgreSQL's own limit. It also ends an array that contains itself.
const mostDimensions = 6;

export function stored(value: unknown, objection: Objection, depth = 0): Stored {
  const copy = copyOf(value, objection, depth);
  const reason = objection(copy);
  if (reason) throw new Unstorable(reason);
  return copy;
}

function copyOf(value: unknown, objection: Objection, depth: number): Stored {
  switch (typeof value) {
    case "number":
    case "bigint":
    case "boolean":
      return value;
    case "string":
      if (!loneSurrogate.test(value)) return value;
      throw new Unstorable("the string has half of a surrogate pair, which UTF-8 cannot hold");
    case "object":
      return value === null ? null : copyOfObject(value, objection, depth);
    case "undefined":
      throw new Unstorable("the value is undefined");
    default:
      throw new Unstorable(`a ${typeof value} cannot be stored`);
  }
}

function copyOfObject(value: object, objection: Objection, depth: number): Stored {
  if (isJson(value)) return new JsonText(value["~json"]);
  if (isIncrement(value)) throw new Unstorable("increment() can only be a column's whole value");
  if (Array.isArray(value)) {
    if (depth === mostDimensions) throw new Unstorable("the array is nested too deeply");
    return Array.from(value, (item) => stored(item, objection, depth + 1));
  }
  const tag = tagOf(value);
  if (tag === "Uint8Array") return new Uint8Array(value as Uint8Array);
  if (tag === "Date") {
    const date = new Date((value as Date).getTime());
    if (Number.isNaN(date.getTime())) throw new Unstorable("the Date is invalid");
    return date;
  }
  const name = value.constructor?.name ?? tag;
  throw new Unstorable(
    name === "Object"
      ? "an object cannot be stored as it is. To store it as JSON, wrap it in json()"
      : `an instance of ${name} cannot be stored. Convert it to a string, a Uint8Array or json()`,
  );
}

/** An integer with one spelling: `7`, `7n` or `"7"`, but not `"07"`. */
export function isInteger(value: Stored): boolean {
  if (typeof value === "string") return /^(0|-?[1-9]\d*)$/.test(value);
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

/** The same memory as a `Buffer`, where there is that class. Some clients know no other bytes. */
export function asBuffer(bytes: Uint8Array): Uint8Array {
  return globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes;
}
