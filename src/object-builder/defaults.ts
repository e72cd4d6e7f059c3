/** One call of `$defaults`. Each `build()` asks it for its values. */
export type Defaults = () => Member[];

interface Member {
  readonly name: string;
  readonly value: unknown;
  readonly enumerable: boolean;
}

/** An object is read now, as a setter's argument is. A function is called at each `build()`. */
export function defaultsFrom(source: unknown): Defaults {
  if (typeof source === "function") return () => membersOf(source());
  const members = membersOf(source);
  return () => members;
}

/** A fresh object. Later defaults win over earlier ones, and `fields` win over them all. */
export function withDefaults(defaults: readonly Defaults[], fields: object): object {
  const given = defaults.flatMap((members) => members()).filter(({ value }) => value !== undefined);
  const set = Object.entries(fields).map(([name, value]) => ({ name, value, enumerable: true }));
  const built = {};
  for (const { name, value, enumerable } of [...given, ...set]) {
    Object.defineProperty(built, name, { value, enumerable, writable: true, configurable: true });
  }
  return built;
}

/**
 * The compiler counts what an object inherits as given, so a spread would lose fields in silence.
 * A class's getter becomes an ordinary field. Its methods stay out of `Object.keys`, as they were.
 */
function membersOf(source: unknown): Member[] {
  assertHoldsFields(source);
  const members = new Map<string, Member>();
  for (let owner = source; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const isRoot = Object.getPrototypeOf(owner) === null;
    for (const name of isRoot ? Object.keys(owner) : Object.getOwnPropertyNames(owner)) {
      const { enumerable = false, get } = Object.getOwnPropertyDescriptor(owner, name) ?? {};
      if (members.has(name) || (name === "constructor" && !enumerable)) continue;
      const value: unknown = Reflect.get(source, name);
      members.set(name, { name, value, enumerable: enumerable || get !== undefined });
    }
  }
  return [...members.values()];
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
