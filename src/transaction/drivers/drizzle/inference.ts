import type { Encoded } from "../../chain/schema.js";
import type { Increment } from "../../plan/increment.js";
import type { Json } from "../../plan/json.js";

/**
 * The schema that `transaction` infers from {@link drizzle}. Name it to write the type of a step.
 *
 * @example
 * ```ts
 * import { integer, pgTable, text } from "drizzle-orm/pg-core";
 * import type { StepAfter } from "stepchain";
 * import type { DrizzleSchema, transaction } from "stepchain/transaction";
 *
 * const users = pgTable("users", { id: integer().primaryKey(), name: text() });
 *
 * type Schema = DrizzleSchema<{ users: typeof users }>;
 * type UserRow = StepAfter<typeof transaction<Schema>, "updateTable row", { table: "users" }>;
 * ```
 */
export type DrizzleSchema<Tables> = {
  [Name in keyof Tables as Tables[Name] extends TableOf<unknown>
    ? Name
    : never]: Tables[Name] extends TableOf<infer Columns>
    ? { [Property in keyof Columns]: ColumnFor<Columns[Property]> }
    : never;
};

interface TableOf<Columns> {
  readonly _: { readonly brand: "Table"; readonly columns: Columns };
}

interface Facts {
  readonly data: unknown;
  readonly dataType: string;
  readonly notNull: boolean;
}

// A column that the database computes has the form of Kysely's, which may be a key but takes no value.
// biome-ignore format: one case a line
type ColumnFor<Column> =
  Column extends { readonly _: infer Its extends Facts }
    ? Its extends { readonly generated: object | true } | { readonly identity: "always" }
      ? { readonly __select__: Encoded<Its["data"]>; readonly __update__: never }
      : Encoded<Its["data"] | Marked<Its> | (Its["notNull"] extends true ? never : null)>
    : Encoded<"This version of Drizzle describes its columns in a way that stepchain cannot read">;

// Which of `json()` and `increment()` a column takes. Drizzle reads a decimal as a string.
// biome-ignore format: one case a line
type Marked<Its extends Facts> =
  Its["dataType"] extends "custom" ? (Its["data"] extends number | bigint ? Increment : never)
  : Its extends { readonly columnType: infer Type } ? MarkedByColumnType<Its, Type>
  : MarkedByDataType<Its>;

// Before 1.0.
// biome-ignore format: one case a line
type MarkedByColumnType<Its extends Facts, Type> =
  Type extends `${string}Json${string}` ? Json<Its["data"] | null>
  : Type extends "PgNumeric" | "MySqlDecimal" | "SQLiteNumeric" ? Increment
  : Type extends "SQLiteBigInt" | "MySqlYear" ? never
  : Its["dataType"] extends "number" | "bigint" ? Increment
  : never;

// From 1.0, where an array has the `dataType` of its items.
// biome-ignore format: one case a line
type MarkedByDataType<Its extends Facts> =
  Its["dataType"] extends "object json" ? Json<Its["data"] | null>
  : Its["data"] extends readonly unknown[] ? never
  : Its["dataType"] extends "number year" ? never
  : Its["dataType"] extends `${"number" | "bigint"}${string}` | `string ${"" | "u"}${"numeric" | "int64"}` ? Increment
  : never;
