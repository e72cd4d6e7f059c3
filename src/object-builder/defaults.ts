import { type Member, membersOf } from "./members.js";
import { updatedToJSON } from "./to-json.js";

/** One call of `$defaults`. Each `build()` asks it for its values. */
export type Defaults = () => Member[];

/** An object is read now, as a setter's argument is. A function is called at each `build()`. */
export function defaultsFrom(source: unknown): Defaults {
  if (typeof source === "function") return () => givenBy(source());
  const members = givenBy(source);
  return () => members;
}

/** A fresh object. Later defaults win over earlier ones, and `fields` win over them all. */
export function withDefaults(defaults: readonly Defaults[], fields: object): object {
  const built = {};
  function define(name: string, value: unknown, enumerable: boolean): void {
    Object.defineProperty(built, name, { value, enumerable, writable: true, configurable: true });
  }
  for (const members of defaults.map((read) => read())) {
    for (const member of members) {
      const { name, value, enumerable } = member;
      if (value === undefined) continue;
      define(name, name === "toJSON" ? updatedToJSON(member, members) : value, enumerable);
    }
  }
  for (const [name, value] of Object.entries(fields)) define(name, value, true);
  return built;
}

function givenBy(source: unknown): Member[] {
  assertHoldsFields(source);
  return membersOf(source);
}

function assertHoldsFields(source: unknown): asserts source is object {
  const mistake = mistakeIn(source);
  if (mistake === undefined) return;
  throw new TypeError(
    `$defaults takes an object of fields, or a function that returns one, but got ${mistake}`,
  );
}

function mistakeIn(source: unknown): string | undefined {
  if (source === null || source === undefined) return String(source);
  if (typeof source !== "object") return `a ${typeof source}`;
  if (Array.isArray(source)) return "an array";
  if (Reflect.get(source, Symbol.toStringTag) === "ObjectBuilder") return "a builder: call build()";
  if (typeof Reflect.get(source, "then") === "function") return "a promise: await it first";
  return undefined;
}
