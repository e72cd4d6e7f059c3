import type { State } from "./table.js";

// Reads a table's type. States are compared as text, or a string enum's members would not meet the
// table's keys, nor `1` the key "1".

/** Text<Status.Cart | 1> -> "cart" | "1" */
export type Text<States> = `${States & State}`;

/** By index, since a table's type has no constraint: a bad one must get our words. */
export type FieldIn<Table> = (Table & ByText)["field"];
export type StartIn<Table> = (Table & ByText)["start"];
export type StatesIn<Table> = (Table & ByText)["states"];

/** Lets a type be indexed by any text, and adds nothing to the members that it has. */
export type ByText = { readonly [key: string]: unknown };

// The compiler remembers the result of a conditional type, so each of these is worked out once.

/** Every state, as text. */
export type AllStates<Table> = Table extends unknown ? Text<keyof StatesIn<Table>> : never;

/** Every method and getter that the table names. */
export type Named<Table> = Table extends unknown
  ? KeysOfEach<ValuesOfEach<StatesIn<Table>>>
  : never;

/** The class's keys. A bare `keyof` would list them again for each state. */
export type KeysOf<Class, Table> = Table extends unknown ? keyof Class : never;

/** The field, as a key of the class. */
export type FieldOf<Class, Table> = Table extends unknown ? FieldIn<Table> & keyof Class : never;

/** For the text of each state, the field's value: { cart: Status.Cart; 1: 1 } */
export type ValuesByText<Class, Table> = Table extends unknown
  ? KeyedByText<Possible<ValuesOf<Class, Table>, AllStates<Table>>> & ByText
  : never;

/** The type of the class's field. */
export type ValuesOf<Class, Table> = Class[FieldOf<Class, Table>];

export type ValuesOfEach<Objects> = Objects extends unknown ? Objects[keyof Objects] : never;

type KeysOfEach<Objects> = Objects extends unknown ? keyof Objects : never;

type KeyedByText<Values> = { [Value in Values & State as `${Value}`]: Value };

// A field that lists no values has those of the table: Possible<number, "0" | "1"> -> 0 | 1
type Possible<Values, Texts> =
  Text<Values> extends Texts ? Values : (Texts | NumberIn<Texts>) & Values;

type NumberIn<Texts> = Texts extends `${infer Value extends number}` ? Value : never;
