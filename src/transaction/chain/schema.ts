import type { Carried } from "../../index.js";
import type { Increment } from "../plan/increment.js";
import type { Json } from "../plan/json.js";

// What a schema allows as a key, a column and a value.
//
// `Table` is the carried table. For a union, an argument must fit every member. It is `never` when
// no table is carried, after an early `$dynamic()`, and then an argument must fit some table.

type Scalar = string | number | bigint | boolean | Date | Uint8Array;
type Value = Scalar | null | Json | readonly Value[];

/**
 * The schema of a `transaction` that was given none: any table, any column, any storable value.
 *
 * @example
 * ```ts
 * import { type AnySchema, type Driver, transaction } from "stepchain/transaction";
 * declare const driver: Driver;
 *
 * const step = transaction<AnySchema>(driver).updateTable("anything").row(1).column("at all", true);
 * await step.getTransaction().execute();
 * ```
 */
export interface AnySchema {
  [table: string]: { [column: string]: unknown };
}

// Each column and key gives a function that takes it. The parameters of a union of functions can
// then be intersected or united whole, without taking apart a union such as `string | null`.
export type ForAll<Takers> = [Takers] extends [(argument: infer Common) => void] ? Common : never;
type ForSome<Takers> = Takers extends (argument: infer One) => void ? One : never;

// This does not depend on the column's name, so the compiler works it out once for each table.
// biome-ignore format: one case a line
export type Columns<Schema, This> =
  This extends unknown ? ColumnsIn<Schema, Carried<This, "table", never>> : never;

type ColumnsIn<Schema, Table> = [Table] extends [never]
  ? TakesAnyColumn<Schema[keyof Schema]>
  : TakesValues<Schema[Table & keyof Schema]>;

type TakesAnyColumn<Rows> = {
  [Name in NamesIn<Rows>]: (value: ForSome<TakesValue<Rows, Name>>) => void;
};

type TakesValues<Row> = { [Name in keyof Row]-?: (value: Writable<Row[Name]>) => void };
type NamesIn<Row> = Row extends unknown ? keyof Row : never;
type TakesValue<Row, Name> = Row extends unknown
  ? Name extends keyof Row
    ? TakesValues<Row>[Name]
    : never
  : never;

// biome-ignore format: one case a line
export type KeyOf<Schema, This> =
  This extends unknown ? KeyIn<Schema, Carried<This, "table", never>> : never;

// biome-ignore format: one case a line
type KeyIn<Schema, Table> =
  [Table] extends [never] ? ForSome<TakesKey<Schema[keyof Schema]>>
  : ForAll<TakesKey<Schema[Table & keyof Schema]>>;

// The same as `Columns`, for the parts of a key. With no table known, any value will do.
// biome-ignore format: one case a line
export type KeyColumns<Schema, This> =
  This extends unknown ? KeyColumnsIn<Schema, Carried<This, "table", never>> : never;

type KeyColumnsIn<Schema, Table> = TakesKeyParts<
  [Table] extends [never] ? AnySchema[string] : Schema[Table & keyof Schema]
>;

type TakesKeyParts<Row> = { [Name in keyof Row]-?: (value: Findable<Row[Name]>) => void };

type TakesKey<Row> = Row extends unknown ? (key: Id<Row> | Key<Row>) => void : never;

type Id<Row> = "id" extends keyof Row ? Findable<Row["id"]> : never;

// Some of the row's columns. Only a check at run time refuses none at all.
type Key<Row> = { readonly [Name in keyof Row]?: Findable<Row[Name]> } & object;

/** Kysely's `ColumnType`, which `Generated` and `JSONColumnType` are made of. */
interface ColumnType<Selected, Updated> {
  readonly __select__: Selected;
  readonly __update__: Updated;
}

/** In a driver's own schema, a column that takes exactly these values, because the driver encodes them. */
export interface Encoded<Value> {
  readonly "~encoded": Value;
}

/** Prisma's `Decimal`, and the classes of decimal.js, big.js and bignumber.js. */
interface DecimalLike {
  toFixed(): string;
}

// An object may be JSON, or a type such as a point that the database reads from text.
// Writable<Generated<number> | null> -> number | Increment | null
// Writable<{ x: number }> -> Json<{ x: number }> | string
// biome-ignore format: one case a line
type Writable<Column, Whole = Column> =
  unknown extends Column ? Value | Increment
  : Column extends number | bigint ? Column | Increment
  : Column extends Scalar | null | Increment ? Column
  : Column extends undefined ? never
  : Column extends Encoded<infer Taken> ? Taken
  : Column extends ColumnType<infer Selected, infer Updated>
    ? [Updated] extends [never] ? "The schema says that this column cannot be updated"
      : Writable<Updated> | (string extends Updated ? JsonFor<Selected> : never)
  : Column extends readonly (infer Item)[]
    ? Json<Whole> | ([Item] extends [Value] ? readonly Item[] : Item extends DecimalLike ? readonly string[] : never)
  : Json<Whole> | string | (Column extends DecimalLike ? number | Increment : never);

// A column that is written as text and read as an object holds JSON.
// biome-ignore format: one case a line
type JsonFor<Selected> =
  unknown extends Selected ? Json
  : [Selected] extends [Scalar | null | undefined] ? never
  : Json<Selected>;

// biome-ignore format: one case a line
type Findable<Column> =
  unknown extends Column ? NonNullable<Value>
  : Column extends Scalar ? Column
  : Column extends ColumnType<infer Selected, infer Updated> ? Findable<Selected> | Findable<Updated>
  : Exclude<Writable<Column>, Increment | null | undefined>;
