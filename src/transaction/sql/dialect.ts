import type { Judge } from "../plan/obstacles.js";
import type { Row } from "../plan/rows.js";
import type { Path, Target } from "../plan/shape.js";
import type { TableFacts } from "../plan/table-facts.js";
import type { Cell, Objection, Stored } from "../plan/values.js";
import type { Script, Statement } from "./script.js";

/** All that differs between engines, whichever client reaches them. */
export interface Dialect {
  readonly engine: "sqlite" | "postgres" | "mysql";
  readonly objection: Objection;
  failureOf(error: unknown): Failure;

  /** Reads a table's column types. */
  describe(path: Path): Script<Table>;
  /** A table of which nothing is known. */
  assume(path: Path): Table;

  /** The statement that starts a transaction. */
  readonly begin: string;
  /** Whether the connection has a transaction open. */
  inTransaction(): Script<boolean>;
  /** The same question where the answer should be yes, which then puts no error in a log. */
  confirmTransaction(): Script<boolean>;
  /** Another way to end a transaction, for a connection that failed ROLLBACK and cannot be closed. */
  readonly lastResort?: string;
  /** After `set`, the transaction cannot commit until `lift` is sent or `set` is rolled back. */
  readonly commitBlock?: { readonly set: string; readonly lift: string };
}

export type Failure =
  /** A deadlock or the like, which may not happen again. */
  | "conflict"
  /** The server cancelled the statement, or timed it out. */
  | "interrupted"
  /** Any other error that the database sent. */
  | "refused"
  /** The client or the network failed, so the statement may have run, or may be running still. */
  | "unanswered";

/** Writes the SQL for one table, knowing its column types. */
export interface Table {
  readonly exists: boolean;
  /** How values must be adapted to a column, if at all. */
  coercion(column: string, role: "key" | "value"): Coercion | undefined;
  update(row: Row): Statement;
  /** What `update` binds for a value, or `undefined` if it also writes a cast around the placeholder. */
  bareParameter(value: Stored): unknown;
  /** Locks the rows that the key matches, and selects their number as `matches`. */
  count(row: Row): Statement;
  /** What the count in the reply to an UPDATE by this key means. */
  countMeans(target: Target): CountMeaning;
  readonly batching: Batching | undefined;
}

/** Gives what to send for a value, so that the column gets what was meant. Or throws `Unstorable`. */
export type Coercion = (cell: Cell) => Cell;

export type CountMeaning =
  | "matched"
  /** It may leave out rows that matched, so they must be counted first. */
  | "changed"
  /** It is one or the other. The key is unique, so only a count that falls short is in doubt. */
  | "either";

export interface Batching {
  inspect(): Script<TableFacts>;
  /** The facts to go by where the table is not inspected. */
  readonly assumed: TableFacts;
  /** Statements that together update the rows of a group. */
  updates(group: readonly Row[], judge: Judge): Iterable<Statement>;
  /** Whether those statements lock the rows in call order, given that their key is unique. */
  locksInOrder(group: readonly Row[], facts: TableFacts): boolean;
  /** Locks the rows in call order, and gives every pair of a key and a row that it matches. */
  lock(rows: readonly Row[]): Script<Match[]>;
}

export interface Match {
  /** The key's place among the rows given. */
  readonly position: number;
  /** The row's key as the database holds it. */
  readonly identity: string;
}
