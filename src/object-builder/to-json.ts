import type { Member } from "./members.js";

// An entity's `toJSON` often reads a store of its own, as Mongoose's does, and so cannot see that a
// field has been replaced. It still decides which fields are shown, and in what form.

type Fields = Record<string, unknown>;

/** A default's `toJSON`, but where that gives a field as the default had it, the field as it is now. */
export function updatedToJSON({ source, value, enumerable }: Member, members: Member[]): unknown {
  const isPlainField = enumerable && !members.some(({ isGetter }) => isGetter);
  if (typeof value !== "function" || isPlainField) return value;

  return function toJSON(this: Fields, ...args: unknown[]): unknown {
    let json: unknown;
    try {
      json = value.apply(this, args);
    } catch (error) {
      // A `#private` field can be read only on the default itself.
      if (!(error instanceof TypeError) || !members.some(({ isGetter }) => isGetter)) throw error;
      json = value.apply(source, args);
    }
    if (typeof json !== "object" || json === null) return json;
    const stale = members.filter((member) => isStale(member, this, json as Fields));
    if (stale.length === 0) return json;
    return { ...json, ...Object.fromEntries(stale.map(({ name }) => [name, this[name]])) };
  };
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
