import { fieldOf } from "../errors.js";
import type { Rows } from "../plan/rows.js";
import type { Dialect } from "../sql/dialect.js";
import { control, type Script } from "../sql/script.js";
import { type CallersState, callersState, inCallersTransaction } from "./callers-transaction.js";
import type { Session } from "./driver.js";
import type { ExecuteOptions } from "./options.js";
import { inOwnTransaction, noticingOthers } from "./own-transaction.js";
import { Planner } from "./planner.js";
import { succeeds } from "./rollback.js";
import { RowWriter } from "./row-writer.js";
import { proveTransaction } from "./statements.js";
import { tentatively, unlessRefused } from "./tentative.js";

/** One try at writing the rows. */
export class Attempt {
  readonly #planner: Planner;
  #callersState: CallersState | undefined;

  constructor(
    private readonly dialect: Dialect,
    rows: Rows,
    private readonly options: ExecuteOptions,
  ) {
    this.#planner = new Planner(dialect, rows, options.batch);
  }

  /** Gives the number of rows updated. */
  *script(session: Session): Script<number> {
    const { dialect } = this;
    const planner = this.#planner;
    // `describe` reads, so it comes after the write lock, or else before BEGIN.
    if (dialect.writeLock) {
      this.#callersState = yield* callersState(dialect, session);
      if (this.#callersState === "open") yield* planner.lockForWriting();
    }
    yield* planner.describe();
    this.#callersState ??= yield* callersState(dialect, session);
    if (this.#callersState === "open")
      return yield* inCallersTransaction(dialect, session, this.#inspectAndWrite(session));

    // Before BEGIN, a reading that fails harms nothing, and so needs no savepoint.
    if (!session.cancelsOnlyInTransaction)
      yield* planner.inspect((target, reading) => unlessRefused(dialect, target, reading));
    try {
      return yield* inOwnTransaction(dialect, session, this.#afterBegin(session));
    } finally {
      // A later run would take the chained transaction for the caller's, and nobody would commit it.
      if (this.#callersState === "chaining" && dialect.endChain)
        yield* succeeds(dialect, control(dialect.endChain));
    }
  }

  mayBeRetried(error: unknown, earlierFailures: number): boolean {
    const isConflict = fieldOf(error, "code") === "STEPCHAIN_CONFLICT";
    const isOwn = this.#callersState !== "open";
    return isConflict && isOwn && earlierFailures < (this.options.retries ?? 0);
  }

  *#afterBegin(session: Session): Script<number> {
    if (!session.needsNoProof) {
      yield* this.#planner.lockForWriting(); // The proof reads too.
      yield* proveTransaction(this.dialect);
    }
    const work = session.cancelsOnlyInTransaction
      ? this.#inspectAndWrite(session)
      : this.#write(session);
    return yield* session.isShared ? noticingOthers(this.dialect, work) : work;
  }

  *#inspectAndWrite(session: Session): Script<number> {
    yield* this.#planner.inspect((target, reading) => tentatively(this.dialect, target, reading));
    return yield* this.#write(session);
  }

  #write(session: Session): Script<number> {
    return new RowWriter(this.dialect, this.#planner, this.options, session).script();
  }
}
