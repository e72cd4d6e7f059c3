import { Judge } from "../plan/obstacles.js";
import type { RowName, Rows } from "../plan/rows.js";
import type { Target } from "../plan/shape.js";
import {
  type Stretch,
  smallestBatch,
  spansOf,
  stretchesOf,
  tableByTable,
} from "../plan/stretches.js";
import { type TableFacts, unbatchable } from "../plan/table-facts.js";
import type { Dialect, Table } from "../sql/dialect.js";
import type { Script } from "../sql/script.js";
import { coerceValues } from "./coerce.js";
import { databaseError } from "./failures.js";
import type { ExecuteOptions } from "./options.js";

/** A plan's rows, with what is known of their tables. It decides how each row is sent. */
export class Planner {
  /** In the order in which they are sent. After `describe`, their values fit their columns. */
  rows: Rows;
  readonly #given: Rows;
  readonly #tables = new Map<Target, Table>();
  readonly #judges = new Map<Target, Judge>();

  constructor(
    private readonly dialect: Dialect,
    rows: Rows,
    private readonly batch: ExecuteOptions["batch"],
  ) {
    this.#given = batch === "any-order" && dialect.engine !== "sqlite" ? tableByTable(rows) : rows;
    this.rows = this.#given;
  }

  /** Reads each table's column types, and refuses any value that its column would get wrong. */
  *describe(): Script<void> {
    for (const { target, start } of spansOf(this.rows)) {
      if (this.#tables.has(target)) continue;
      try {
        this.#tables.set(target, yield* this.dialect.describe(target.path));
      } catch (error) {
        throw databaseError(this.dialect, error, this.nameAt(start));
      }
    }
    // SQLite stores any value in any column as it is, so only a sum can go wrong there.
    if (this.dialect.engine === "sqlite" && !this.rows.hasAdditions) return;
    this.rows = coerceValues(this.#given, (target) => this.tableOf(target));
  }

  /**
   * Reads the catalog of each table that has rows enough for a batch. `attempt` runs the reading,
   * and gives `undefined` if the database refused it.
   */
  *inspect(
    attempt: (target: Target, reading: Script<TableFacts>) => Script<TableFacts | undefined>,
  ): Script<void> {
    if (this.batch === false) return;
    for (const { target, length } of spansOf(this.rows)) {
      const { batching } = this.tableOf(target);
      if (!batching || length < smallestBatch || this.#judges.has(target)) continue;
      const facts = yield* attempt(target, batching.inspect());
      this.#judge(target, facts ?? unbatchable("the table's catalog could not be read"));
    }
  }

  stretches(): Iterable<Stretch> {
    return stretchesOf(this.rows, (target) => this.judgeOf(target));
  }

  tableOf(target: Target): Table {
    let table = this.#tables.get(target);
    if (!table) {
      table = this.dialect.assume(target.path);
      this.#tables.set(target, table);
    }
    return table;
  }

  judgeOf(target: Target): Judge {
    return this.#judges.get(target) ?? this.#judge(target, this.#assumedFacts(target));
  }

  /** The table and key of a row, as the caller gave them. */
  nameAt(index: number): RowName {
    return this.#given.nameAt(index);
  }

  #assumedFacts(target: Target): TableFacts {
    if (this.batch === false) return unbatchable("batch is false");
    const facts = this.tableOf(target).batching?.assumed;
    return (
      facts ?? unbatchable("SQLite runs in the process, so a batch has no round trips to save")
    );
  }

  #judge(target: Target, facts: TableFacts): Judge {
    const judge = new Judge(facts, this.batch === "any-order");
    this.#judges.set(target, judge);
    return judge;
  }
}
