import type { Judge } from "../plan/obstacles.js";
import type { Row } from "../plan/rows.js";
import type { Path, Target } from "../plan/shape.js";
import type { TableFacts } from "../plan/table-facts.js";
import type { Cell, Objection, Stored } from "../plan/values.js";
import type { Reply, Script, Statement } from "./script.js";

/** All that differs between engines, whichever client reaches them. */
export interface Dialect {
  readonly engine: "sqlite" | "postgres" | "mysql";
  readonly objection: Objection;
  /** Whether any value is stored as it is in any column, so that only sums need a coercion. */
  readonly storesAnyValue?: boolean;
  failureOf(error: unknown): Failure;

  /** Reads a table's column types. A missing table must not fail a transaction that is open. */
  describe(path: Path): Script<Table>;
  /** A table of which nothing is known. */
  assume(path: Path): Table;

  /** The statement that starts a transaction. */
  readonly begin: string;
  /**
   * For an engine whose transaction, once it has read, fails where it should wait for another writer.
   * This statement writes nothing, but waits for the lock. It is sent before any other that reads.
   */
  writeLock?(path: Path, column: string): Statement;
  /**
   * Asks whether a transaction is open. Unless there is a `writeLock`, it follows a `describe`, which
   * may have left a mark for it.
   */
  transactionState(): Script<TransactionState>;
  /** In the state `"implicit"`, asks whether someone has begun a transaction, and has yet to end it. */
  awaitsCommit?(): Script<boolean>;
  /** In the state `"chaining"`, ends the transaction that followed the run's own. */
  readonly endChain?: string;
  /** Whether that question begins a transaction, which stays open if the question fails. */
  readonly asksByBeginning?: boolean;
  /** The same question where the answer should be yes, which then puts no error in a log. */
  holdsTransaction(): Script<boolean>;
  /** Whether a ROLLBACK failed only because the engine had ended the transaction itself. */
  foundNoTransaction?(error: unknown): boolean;
  /** Another way to end a transaction, for a connection that failed ROLLBACK and cannot be closed. */
  readonly lastResort?: string;
  /** Sets up what protects a run in the caller's transaction. It follows a `describe`. */
  guard(): Script<Guard>;
  /** After `set`, the transaction cannot commit until `lift` is sent or `set` is rolled back. */
  readonly commitBlock?: { readonly set: string; readonly lift: string };
  /** Selects a `name` that all users of this connection's transaction get, and others seldom. */
  connectionName(): Script<Reply>;
}

export type TransactionState =
  | "none"
  /** None is open, but a setting makes COMMIT and ROLLBACK begin the next. */
  | "chaining"
  | "open"
  /** A setting puts every statement in a transaction, so it may be one that nobody will commit. */
  | "implicit";

/** Other code may end the caller's transaction during a run. Each later UPDATE would commit by itself. */
export interface Guard {
  /** The same UPDATE, which writes nothing once the transaction has been rolled back. */
  around(update: string): string;
  /** Sent after the run. */
  readonly lift?: string;
  /** What ended the transaction, when the run could not go back to its savepoint. */
  ending(runError: unknown, undoError: unknown): Script<Ending>;
}

export type Ending =
  /** The error of the run, which made the engine roll back. */
  | "failure"
  /** Other code rolled back. */
  | "rollback"
  /** Other code may have committed. */
  | "unknown";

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
  /** One spelling of a column's name. `undefined` if there is none, or the database computes its value. */
  settableColumn(name: string): string | undefined;
  /** How values must be adapted to a column, if at all. */
  coercion(column: string, role: "key" | "value"): Coercion | undefined;
  update(row: Row): Statement;
  /** If an `update` failed because it found a value that it must not change: where, and why. */
  refusalIn?(
    error: unknown,
    row: Row,
  ): { readonly at: number; readonly reason: string } | undefined;
  /** What `update` binds for a value, or `undefined` if it also writes a cast around the placeholder. */
  bareParameter(value: Stored): unknown;
  /** Locks the rows that the key matches, and selects their number as `matches`. */
  count(row: Row): Statement;
  /** What the count in the reply to an UPDATE means. */
  readonly countMeans: CountMeaning;
  /** Only where that is `"unknown"`. */
  readonly countTrial?: CountTrial;
  /** The facts to go by where the table is not inspected. */
  readonly assumedFacts: TableFacts;
  readonly batching: Batching | undefined;
}

/** Gives what to send for a value, so that the column gets what was meant. Or throws `Unstorable`. */
export type Coercion = (cell: Cell) => Cell;

export type CountMeaning =
  | "matched"
  /** It may leave out rows that matched, so they must be counted first. */
  | "changed"
  /** It is one or the other, by a setting of the client that cannot be read. */
  | "unknown";

/** The way to find out what a client counts. */
export interface CountTrial {
  /** With a key that is not unique, a count of 1 is in doubt too. */
  isUnique(target: Target): boolean;
  /** Sets the row's columns to what they hold. A trigger may fire, so the caller must undo it. */
  run(row: Row): Script<"not reached" | "counted" | "not counted">;
}

export interface Batching {
  /** `sets` says whether any row sets the column, as some facts are slow to read. */
  inspect(sets: ReadonlySet<string>): Script<TableFacts>;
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
