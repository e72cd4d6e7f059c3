import type { Columns, ForAll, KeyColumns } from "./schema.js";

// What `rows` allows as an item. `Key` and `Column` are the names in its options, or `never`.

export type NameOf<Schema, This> = keyof Columns<Schema, This> & string;

/** No name has this. It lets a bare name be inferred, and then shows the list to write in its place. */
export interface Write<List> {
  readonly "~write": List;
}

/** What `Item` must be: it has every part of its key, and each of its properties fits. */
export type ValidItem<Schema, This, Item, Key, Column> = Checked<
  Item,
  [Key] extends [never] ? "id" : Key,
  Column,
  KeyColumns<Schema, This>,
  Columns<Schema, This>
>;

// The table's own names are listed for completions, and so that a literal such as "admin" stays one.
// biome-ignore format: one case a line
type Checked<Item, Key, Column, TakesKey, TakesValue> = {
  readonly [Name in Key & string]:
    Name extends keyof TakesKey ? ForAll<TakesKey[Name]>
    : `The table has no column '${Name}': name its key in the options`;
} & {
  readonly [Name in keyof Item | Listed<keyof TakesValue>]?:
    Name extends Key ? unknown
    : IsIgnored<Name, Column> extends true ? unknown
    : Name extends keyof TakesValue ? ForAll<TakesValue[Name]> | undefined
    : `The table has no column '${Name & string}'`;
};

// `AnySchema` has no names to list, and an interface would not fit its index signature.
type Listed<Names> = string extends Names ? never : Names;

// biome-ignore format: one case a line
type IsIgnored<Name, Column> =
  Name extends symbol ? true
  : [Column] extends [never] ? false
  : Name extends Column ? false : true;
