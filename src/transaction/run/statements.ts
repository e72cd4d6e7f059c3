import { badInput } from "../errors.js";
import type { Dialect } from "../sql/dialect.js";
import type { Script, Statement } from "../sql/script.js";
import { databaseError } from "./failures.js";

/** Sends a statement, and turns its failure into a `TransactionError`. */
export function* send(dialect: Dialect, statement: Statement): Script<void> {
  try {
    yield statement;
  } catch (error) {
    throw databaseError(dialect, error);
  }
}

/** The same for a script. */
export function* asking<Result>(dialect: Dialect, question: Script<Result>): Script<Result> {
  try {
    return yield* question;
  } catch (error) {
    throw databaseError(dialect, error);
  }
}

/** Refuses a client that only pretends to hold a transaction, or whose transaction has ended. */
export function* proveTransaction(dialect: Dialect): Script<void> {
  if (yield* asking(dialect, dialect.holdsTransaction())) return;
  throw badInput(
    "The client does not hold a transaction, so the rows could not be written all or nothing. " +
      "If it had one, an earlier statement has ended it, as TRUNCATE or a deadlock does on MariaDB",
  );
}
