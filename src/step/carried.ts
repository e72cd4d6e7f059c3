// The types that travel along a chain, as one object: `{ table: "users" }`.

// It is rebuilt from its entries at every change. An object that only wrapped the previous one
// would be a level deeper after each call, and a long chain would end in TS2589.
// Entries with the same key unite.
// Being conditional keeps this name out of hovers.
export type FromEntries<Entry extends [PropertyKey, unknown]> = [Entry] extends [unknown]
  ? { [One in Entry as One[0]]: One[1] }
  : never;

export type Entries<Types, Except = never> = Types extends unknown
  ? { [Key in keyof Types]-?: Key extends Except ? never : [Key, Types[Key]] }[keyof Types]
  : never;

export type NothingCarried = FromEntries<never>;

// Changed<{ a: 1; b: 2 }, { b: 3 }> -> { a: 1; b: 3 }
export type Changed<Types, Changes> = [keyof Changes] extends [never]
  ? Types
  : FromEntries<Entries<Types, keyof Changes> | Entries<Changes>>;

// In the body of `$each`, the key `$each` holds the calls that the body may have begun with, and
// "" if it may have made none yet. That is what decides whether the body can run again.
export type RecordFirstCall<Types, Calls> = Types extends { $each: infer First }
  ? "" extends First
    ? Changed<Types, { $each: Exclude<First, ""> | Calls }>
    : Types
  : Types;

export type WithoutFirstCalls<Types> = FromEntries<Entries<Types, "$each">>;

// Stands for a type that was handed on along some paths only. `Carried` reads it as its fallback.
// A tuple, because `string` would absorb a string.
export type Unset = ["not set"];

// The types carried after either of several paths:
// EitherCarried<{ a: 1; b: 2 } | { a: 3 }> -> { a: 1 | 3; b: 2 | Unset }
// How a loop's body began is known only if it is known on every path.
export type EitherCarried<Types> = FromEntries<
  | Entries<Types, "$each" extends keyof Types ? never : "$each">
  | UnsetEntries<Exclude<Entries<Types, "$each">[0], keyof Types>>
>;

type UnsetEntries<Key> = Key extends PropertyKey ? [Key, Unset] : never;
