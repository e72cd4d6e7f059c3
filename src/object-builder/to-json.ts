import { prototypesOf } from "../fluent/members.js";
import type { Member } from "./members.js";

// An entity's `toJSON` often reads a store of its own, as Mongoose's does, and so cannot see that a
// field has been replaced. It still decides which fields are shown, and in what form.

type Fields = Record<string, unknown>;

/** A default's `toJSON`, but where that gives a field as the default had it, the field as it is now. */
export function updatedToJSON({ source, value, enumerable }: Member, members: Member[]): unknown {
  const hasGetters = members.some(({ isGetter }) => isGetter);
  const isPlainField = enumerable && !hasGetters && prototypesOf(source).length === 0;
  if (typeof value !== "function" || isPlainField) return value;

  return function toJSON(this: Fields, ...args: unknown[]): unknown {
    const read = new Set<PropertyKey>();
    let json: unknown;
    try {
      json = value.apply(notingReads(this, read), args);
    } catch (error) {
      // A `#private` field can be read only on the default itself.
      if (!(error instanceof TypeError) || !hasGetters) throw error;
      read.clear();
      json = value.apply(source, args);
    }
    if (typeof json !== "object" || json === null) return json;
    // If it has read each field that it shows, it has no store, and nothing in it is stale.
    const shown = members.filter(({ name }) => name in (json as Fields));
    if (shown.length > 0 && shown.every(({ name }) => read.has(name))) return json;
    const stale = members.filter((member) => isStale(member, this, json as Fields));
    if (stale.length === 0) return json;
    return { ...json, ...Object.fromEntries(stale.map(({ name }) => [name, this[name]])) };
  };
}

function notingReads(fields: Fields, read: Set<PropertyKey>): Fields {
  return new Proxy(fields, {
    get(_fields, name): unknown {
      read.add(name);
      return Reflect.get(fields, name);
    },
  });
}

function isStale({ name, value, isGetter }: Member, built: Fields, json: Fields): boolean {
  if (name === "toJSON" || Object.is(built[name], value)) return false;
  // A store has no entry for a field that was never set. A plain field is left out on purpose.
  return name in json ? looksSame(json[name], value) : isGetter && value === undefined;
}

/** A `toJSON` may give a copy of a value. */
function looksSame(one: unknown, other: unknown): boolean {
  try {
    return one === other || JSON.stringify(one) === JSON.stringify(other);
  } catch {
    // It is circular or has a BigInt, so what `toJSON` gave is no mere copy.
    return false;
  }
}
