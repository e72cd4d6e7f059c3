import { Judge } from "../plan/obstacles.js";
import { refusedKey, refusedValue } from "../plan/plan.js";
import type { RowName, Rows } from "../plan/rows.js";
import type { Shape, Target } from "../plan/shape.js";
import {
  runsOf,
  type Stretch,
  smallestBatch,
  stretchesOf,
  tableByTable,
} from "../plan/stretches.js";
import { type TableFacts, unbatchable } from "../plan/table-facts.js";
import type { Dialect, Fitting, Table } from "../sql/dialect.js";
import type { Script } from "../sql/script.js";
import { databaseError } from "./failures.js";
import type { ExecuteOptions } from "./options.js";

/** A plan's rows, with what is known of their tables. It decides how each row is sent. */
export class Survey {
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
    for (const { target, start } of runsOf(this.rows)) {
      if (this.#tables.has(target)) continue;
      try {
        this.#tables.set(target, yield* this.dialect.describe(target.path));
      } catch (error) {
        throw databaseError(this.dialect, error, this.nameAt(start));
      }
    }
    // SQLite stores any value in any column as it is, so only a sum can go wrong there.
    if (this.dialect.engine !== "sqlite" || this.rows.hasAdditions) this.#fitValues();
  }

  /**
   * Reads the catalog of each table that has rows enough for a batch. `attempt` runs the reading,
   * and gives `undefined` if the database refused it.
   */
  *inspect(
    attempt: (target: Target, reading: Script<TableFacts>) => Script<TableFacts | undefined>,
  ): Script<void> {
    if (this.batch === false) return;
    for (const { target, length } of runsOf(this.rows)) {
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

  #fitValues(): void {
    const given = this.#given;
    const byShape = new Map<Shape, (Fitting | undefined)[]>();
    for (let index = 0; index < given.length; index++) {
      const shape = given.shapeAt(index);
      let fittings = byShape.get(shape);
      if (!fittings) {
        fittings = this.#fittingsOf(shape);
        byShape.set(shape, fittings);
      }
      for (let position = 0; position < fittings.length; position++) {
        const fitting = fittings[position];
        if (fitting) this.#fit(index, position, fitting);
      }
    }
  }

  /** One for each cell of a row. */
  #fittingsOf({ target, columns }: Shape): (Fitting | undefined)[] {
    const table = this.tableOf(target);
    return [
      ...target.keys.map((name) => table.fitting(name, "key")),
      ...columns.map((name) => table.fitting(name, "value")),
    ];
  }

  #fit(index: number, position: number, fitting: Fitting): void {
    const cell = this.#given.cellAt(index, position);
    try {
      const fitted = fitting(cell);
      if (Object.is(fitted, cell)) return;
      // The plan's own rows stay as they are, for errors and for the next run.
      if (this.rows === this.#given) this.rows = this.#given.clone();
      this.rows.replaceCell(index, position, fitted);
    } catch (error) {
      const { target, givenColumns } = this.#given.shapeAt(index);
      const { keys } = target.given;
      const fault = { ...this.nameAt(index), column: [...keys, ...givenColumns][position] };
      throw position < keys.length ? refusedKey(error, fault) : refusedValue(error, fault);
    }
  }
}
