/** A field, getter or method of an object that was given to `$defaults`. */
export interface Member {
  readonly source: object;
  readonly name: string;
  readonly value: unknown;
  readonly enumerable: boolean;
  readonly isGetter: boolean;
}

/**
 * The compiler counts what an object inherits as given, so a spread would lose fields in silence.
 * A class's getter becomes an ordinary field. Its methods stay out of `Object.keys`, also if the
 * class was compiled to ES5, which makes them enumerable.
 */
export function membersOf(source: object): Member[] {
  const members = new Map<string, Member>();
  for (let owner = source; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const isRoot = Object.getPrototypeOf(owner) === null;
    const isOfClass = owner !== source && owner.constructor?.prototype === owner;
    for (const name of isRoot ? Object.keys(owner) : Object.getOwnPropertyNames(owner)) {
      const { enumerable = false, get } = Object.getOwnPropertyDescriptor(owner, name) ?? {};
      if (members.has(name) || (name === "constructor" && (isOfClass || !enumerable))) continue;
      const value: unknown = Reflect.get(source, name);
      const isGetter = get !== undefined;
      const isMethod = isOfClass && typeof value === "function";
      const isField = isGetter || (enumerable && !isMethod);
      members.set(name, { source, name, value, enumerable: isField, isGetter });
    }
  }
  return [...members.values()];
}
