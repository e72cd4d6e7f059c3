import { fluent, type Next } from "../../index.js";
import { addItems } from "../plan/add-items.js";
import { unmapped } from "../plan/mapping.js";
import { Plan } from "../plan/plan.js";
import { type Adapter, adapterOf, type Driver, type DriverFor, driverOf } from "../run/driver.js";
import type { OrderWithoutRows } from "./former-order.js";
import type { AnySchema, Columns, ForAll, KeyOf } from "./schema.js";
import { type Transaction, transactionOf } from "./transaction.js";
import type { NameOf, ValidItem, Write } from "./valid-item.js";

/**
 * The class behind the steps of {@link transaction}. You read it in hovers, and the compiler needs
 * its name to export a step. To write a step's type, use `StepAfter`.
 *
 * @example
 * ```ts
 * import type { StepAfter } from "stepchain";
 * import type { transaction } from "stepchain/transaction";
 *
 * interface Schema { users: { id: number; name: string } }
 * type UserRow = StepAfter<typeof transaction<Schema>, "updateTable row", { table: "users" }>;
 * ```
 */
export class TransactionBuilder<Schema = AnySchema> {
  /** For types only: steps that were declared before `rows` was added still fit this class. */
  declare readonly "~former order": OrderWithoutRows;
  readonly #adapter: Adapter;
  #plan: Plan;

  // `Parameters<typeof transaction>` takes `Schema` as `unknown`, and must give a driver that fits any.
  constructor(driver: unknown extends Schema ? Driver : DriverFor<Schema>) {
    this.#adapter = adapterOf(driver);
    this.#plan = new Plan(this.#adapter.dialect.objection, this.#adapter.mapping ?? unmapped);
  }

  /**
   * Chooses the table for the rows that follow. `"sales.orders"` is the table `orders` in the
   * schema `sales`. Do not quote the name: it is used exactly as given.
   */
  updateTable<Table extends keyof Schema & string>(table: Table): Next<this, { table: Table }> {
    this.#plan.table(table);
    return this;
  }

  /**
   * Chooses one row. `row(12)` means the column `id`, and `row({ TrackId: 12 })` names another key,
   * or a composite one. It is not a filter: a key that matches several rows fails the transaction.
   */
  row(key: KeyOf<Schema, this>): Next<this> {
    this.#plan.row(key);
    return this;
  }

  /**
   * Sets a column of the row, as in `column("name", "Ada")`. Wrap an object in `json()`.
   * `undefined` is refused: pass `null` to clear the column, or use `$if` to leave it alone.
   */
  column<Name extends keyof Columns<Schema, this>>(
    name: Name,
    value: ForAll<Columns<Schema, this>[Name]>,
  ): Next<this> {
    this.#plan.column(name as string, value);
    return this;
  }

  /**
   * Adds a row for each object of a list, which may be empty. An `undefined` value is left alone.
   *
   * `key` names the properties that find the row, and is `["id"]` by default. `columns` names those
   * that may be set. Without it every other property is, so give it for input that you do not trust.
   * A getter of an item's class is written only if `columns` names it.
   */
  rows<
    Item extends ValidItem<Schema, this, Item, Key, Column>,
    Key extends NameOf<Schema, this> = never,
    Column extends NameOf<Schema, this> = never,
  >(
    items: readonly Item[] | Iterable<Item>,
    options?: {
      key?: readonly Key[] | (Key & Write<[Key]>) | undefined;
      columns?: readonly Column[] | (Column & Write<[Column]>) | undefined;
    },
  ): Next<this> {
    addItems(this.#plan, items, options);
    return this;
  }

  /** Ends the chain. Nothing is written until you call `execute()` on the result. */
  getTransaction(): Transaction {
    return transactionOf(this.#adapter, this.#plan.rows);
  }

  /** What `$fork()` calls. */
  clone(): TransactionBuilder<Schema> {
    const copy = new TransactionBuilder<Schema>(driverOf(this.#adapter));
    copy.#plan = this.#plan.clone();
    return copy;
  }
}

/**
 * Starts a list of updates that is written all or nothing, each row with its own values. `Schema`
 * maps table names to row types. Without it, any name is accepted.
 *
 * The order is `(updateTable (row column+ | rows)+)+ getTransaction`. For an array
 * of objects, use `rows`.
 *
 * @example
 * ```ts
 * import { type Driver, transaction } from "stepchain/transaction";
 * declare const driver: Driver;
 *
 * interface Schema { users: { id: number; name: string; age: number } }
 *
 * const update = transaction<Schema>(driver)
 *   .updateTable("users")
 *     .row(1).column("name", "Ada").column("age", 36)
 *     .row(2).column("age", 41)
 *   .getTransaction();
 * await update.execute();
 *
 * // @ts-expect-error: Property 'row' does not exist on type 'Step<"column",
 * transaction<Schema>(driver).updateTable("users").row(1).row(2);
 * ```
 */
export const transaction = fluent(
  TransactionBuilder,
  "(updateTable (row column+ | rows)+)+ getTransaction",
);
