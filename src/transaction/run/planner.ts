import { Judge } from "../plan/obstacles.js";
import type { RowName, Rows } from "../plan/rows.js";
import type { Shape, Target } from "../plan/shape.js";
import {
  isScattered,
  mayBeBatched,
  type Stretch,
  spansOf,
  stretchesOf,
  tableByTable,
  talliesOf,
} from "../plan/stretches.js";
import { type TableFacts, unbatchable } from "../plan/table-facts.js";
import type { Dialect, Table } from "../sql/dialect.js";
import type { Script } from "../sql/script.js";
import { coerceValues, refuseHiddenColumns } from "./coerce.js";
import { databaseError } from "./failures.js";
import type { ExecuteOptions } from "./options.js";

/** A plan's rows, with what is known of their tables. It decides how each row is sent. */
export class Planner {
  /** In the order in which they are sent. After `describe`, their values fit their columns. */
  rows: Rows;
  readonly #given: Rows;
  /** The place of each row among those given, if they were brought together by table. */
  #order: number[] | undefined;
  readonly #tables = new Map<Target, Table>();
  readonly #judges = new Map<Target, Judge>();

  constructor(
    private readonly dialect: Dialect,
    rows: Rows,
    private readonly batch: ExecuteOptions["batch"],
  ) {
    this.#given = rows;
    this.rows = rows;
  }

  /** Takes the dialect's `writeLock` for each table that is written. */
  *lockForWriting(): Script<void> {
    const { dialect } = this;
    if (!dialect.writeLock) return;
    for (const [{ path, given }, [column]] of columnsSetIn(this.rows)) {
      try {
        if (column !== undefined) yield dialect.writeLock(path, column);
      } catch (error) {
        // The table's own UPDATE will meet any other fault, and name its row.
        if (dialect.failureOf(error) === "conflict")
          throw databaseError(dialect, error, { table: given.table });
      }
    }
  }

  /** Reads each table's column types, and refuses any value that its column would get wrong. */
  *describe(): Script<void> {
    const { dialect } = this;
    const byPath = new Map<string, Table>();
    for (const { target, start } of spansOf(this.rows)) {
      if (this.#tables.has(target)) continue;
      const path = JSON.stringify(target.path);
      try {
        const table = byPath.get(path) ?? (yield* dialect.describe(target.path));
        byPath.set(path, table);
        this.#tables.set(target, table);
      } catch (error) {
        throw databaseError(dialect, error, this.nameAt(start));
      }
    }
    const tableOf = (target: Target): Table => this.tableOf(target);
    refuseHiddenColumns(this.rows, tableOf);
    if (!dialect.storesAnyValue || this.rows.hasAdditions)
      this.rows = coerceValues(this.rows, tableOf);
  }

  /**
   * Reads the catalog of each table on which a batch depends. `attempt` runs the reading, and gives
   * `undefined` if the database refused it.
   */
  *inspect(
    attempt: (target: Target, reading: Script<TableFacts>) => Script<TableFacts | undefined>,
  ): Script<void> {
    if (this.batch === false) return;
    const mayRegroup = this.#mayRegroup();
    let columns: Map<Target, Set<string>> | undefined;
    for (const [target, tally] of talliesOf(this.rows)) {
      const { batching } = this.tableOf(target);
      if (!batching || !(mayRegroup || mayBeBatched(tally))) continue;
      columns ??= columnsSetIn(this.rows);
      const facts = yield* attempt(target, batching.inspect(columns.get(target) as Set<string>));
      this.#judge(target, facts ?? unbatchable("the table's catalog could not be read"));
    }
  }

  /** Call it once, after any `inspect`. It may put `rows` in another order. */
  stretches(): Iterable<Stretch> {
    if (this.#mayRegroup()) {
      this.#order = tableByTable(this.rows, (target) => {
        const { obstacle, hasParent } = this.judgeOf(target).facts;
        return !obstacle && !hasParent;
      });
      this.rows = this.rows.select(this.#order);
    }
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
    return this.#given.nameAt(this.#order?.[index] ?? index);
  }

  #mayRegroup(): boolean {
    if (this.batch !== "any-order") return false;
    return [...talliesOf(this.rows)].some(
      ([target, tally]) => this.tableOf(target).batching && isScattered(tally),
    );
  }

  #assumedFacts(target: Target): TableFacts {
    return this.batch === false ? unbatchable("batch is false") : this.tableOf(target).assumedFacts;
  }

  #judge(target: Target, facts: TableFacts): Judge {
    const judge = new Judge(facts, this.batch === "any-order");
    this.#judges.set(target, judge);
    return judge;
  }
}

function columnsSetIn(rows: Rows): Map<Target, Set<string>> {
  const columns = new Map<Target, Set<string>>();
  let last: Shape | undefined;
  for (let index = 0; index < rows.length; index++) {
    const shape = rows.shapeAt(index);
    if (shape === last) continue;
    last = shape;
    const names = columns.get(shape.target) ?? new Set();
    for (const name of shape.columns) names.add(name);
    columns.set(shape.target, names);
  }
  return columns;
}
