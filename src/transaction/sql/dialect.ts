import type { Row, Rows } from "../plan/row.js";
import type { Path, Shape, Target } from "../plan/shape.js";
import type { TableFacts } from "../plan/table-facts.js";
import type { Objection, Stored } from "../plan/values.js";
import type { Script, Statement } from "./script.js";

/** All that differs between engines, whichever client reaches them. */
export interface Dialect {
  readonly engine: "sqlite" | "postgres" | "mysql";
  readonly objection: Objection;
  /** What the client is handed for a value. */
  readonly parameter: (value: Stored) => unknown;
  /** The UPDATE of one row. Its parameters are the values, then the key. */
  update(shape: Shape): string;
  /** Starts a transaction, unless the caller has one open. Says whether it did. */
  begin(knownIdle: boolean): Script<boolean>;
  /** A deadlock or the like, which may not happen again. */
  isConflict(error: unknown): boolean;
  /** Whether the database itself sent the error, rather than the client or the network. */
  isAnswer(error: unknown): boolean;
  readonly batching?: Batching;
}

export interface Batching {
  inspect(path: Path): Script<TableFacts>;
  /** Statements that together update the rows of a window. */
  updates(window: readonly Row[]): Iterable<Statement>;
  /** Every pair of a key and a row that it matches. Changes nothing. */
  matches(target: Target, window: readonly Row[]): Script<Match[]>;
}

export interface Match {
  /** The key's index in the window, or `NaN` if several keys match the row. */
  readonly position: number;
  /** The row's key as the database holds it. */
  readonly identity: string;
}

/** Gives the statement for the row at an index. */
export type StatementAt = (index: number) => Statement;

/** Makes the statements for single rows, and writes the SQL of each shape once. */
export function rowStatements(dialect: Dialect, rows: Rows): StatementAt {
  const texts = new Map<Shape, string>();
  return (index) => {
    const shape = rows.shapeAt(index);
    let sql = texts.get(shape);
    if (sql === undefined) {
      sql = dialect.update(shape);
      texts.set(shape, sql);
    }
    return { sql, parameters: rows.parametersAt(index, dialect.parameter) };
  };
}
