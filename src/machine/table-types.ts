import type { State } from "./table.js";

// Reads a table's type. States are compared as text, or a string enum's members would not meet the
// table's keys, nor `1` the key "1".

/** Text<Status.Cart | 1> -> "cart" | "1" */
export type Text<States> = `${States & State}`;

/** By index, since a table's type has no constraint: a bad one must get our words. */
export type FieldIn<Table> = Table["field" & keyof Table];
export type StartIn<Table> = Table["start" & keyof Table];

/** The table's states, by their text. */
export type StatesIn<Table, States = Table["states" & keyof Table]> = {
  [Key in keyof States as Text<Key>]: States[Key];
};

export type MovesFrom<Table, States> = StatesIn<Table>[Text<States> & keyof StatesIn<Table>];

/** The moves of each state, as a union. */
export type AllMoves<Table> = StatesIn<Table>[keyof StatesIn<Table>];

export type KeysOfEach<Moves> = Moves extends unknown ? keyof Moves : never;

/** Every method and getter that the table names. */
export type Named<Table> = KeysOfEach<AllMoves<Table>>;

/** The type of the class's field. */
export type ValuesOf<Class, Table> = Class[FieldIn<Table> & keyof Class];

/** The states of a target, as text: ["a", 1] -> "a" | "1" */
// biome-ignore format: one case a line
export type TextsIn<Target, Table> =
  Target extends "*" ? keyof StatesIn<Table>
  : Target extends readonly unknown[] ? Text<Target[number]>
  : Text<Target>;

/**
 * The values of a field that have these texts.
 * WithText<Status, "cart"> -> Status.Cart, and WithText<number, "1"> -> 1
 */
// biome-ignore format: one case a line
export type WithText<Values, Texts> =
  Values extends unknown
    ? IsListed<Values> extends true ? (Text<Values> extends Texts ? Values : never)
      : (Texts | NumberIn<Texts>) & Values
    : never;

/** Whether a type is a literal, or an enum's member. Only those make a key that `{}` lacks. */
export type IsListed<Value> = Value extends PropertyKey
  ? Record<never, never> extends Record<Value, never>
    ? false
    : true
  : false;

type NumberIn<Texts> = Texts extends `${infer Value extends number}` ? Value : never;
