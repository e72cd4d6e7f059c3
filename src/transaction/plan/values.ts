import { isJson, tagOf } from "./json.js";

/** A value as a plan holds it: checked, and a copy that the caller can no longer change. */
export type Stored = null | string | number | bigint | boolean | Date | Uint8Array | Stored[];

/** Says why an engine cannot store a value, if it cannot. */
export type Objection = (value: Stored) => string | undefined;

/** Thrown with the bare reason. The plan adds the table, key and column. */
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
      return value && copyOfObject(value, objection, depth);
    case "undefined":
      throw new Unstorable("the value is undefined");
    default:
      throw new Unstorable(`a ${typeof value} cannot be stored`);
  }
}

function copyOfObject(value: object, objection: Objection, depth: number): Stored {
  if (isJson(value)) return value["~json"];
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

/** No fewer characters than the value has as text. It keeps a statement within a packet. */
export function sizeOf(value: Stored): number {
  if (typeof value === "string") return value.length + 4;
  if (typeof value === "bigint") return String(value).length + 4;
  if (value instanceof Uint8Array) return value.length * 2 + 8;
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + sizeOf(item), 4);
  return 32;
}
