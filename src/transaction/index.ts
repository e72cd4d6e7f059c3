// With `declaration: true`, the compiler can name a step only through an entry that the file imports.
export type { Step } from "../index.js";
export type { AnySchema } from "./chain/schema.js";
export type { Transaction } from "./chain/transaction.js";
export { type TransactionBuilder, transaction } from "./chain/transaction-builder.js";
export { custom } from "./drivers/custom.js";
export { drizzle } from "./drivers/drizzle/drizzle.js";
export type { DrizzleSchema } from "./drivers/drizzle/inference.js";
export { kysely } from "./drivers/kysely/kysely.js";
export { mysql } from "./drivers/mysql/mysql.js";
export { pglite } from "./drivers/pglite.js";
export { postgres } from "./drivers/postgres/postgres.js";
export { sqlite } from "./drivers/sqlite.js";
export { TransactionError } from "./errors.js";
export { type Increment, increment } from "./plan/increment.js";
export { type Json, json } from "./plan/json.js";
export type { Driver, DriverFor } from "./run/driver.js";
export type { ExecuteOptions } from "./run/options.js";
