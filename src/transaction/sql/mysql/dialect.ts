import { fieldOf } from "../../errors.js";
import type { Dialect } from "../dialect.js";
import { type Script, statement } from "../script.js";
import { matches, update, updates } from "./batch.js";
import { inspect } from "./catalog.js";
import { objection, parameter } from "./values.js";

const deadlock = 1213;
const changedSinceSnapshot = 1020;
const noSuchSavepoint = 1305;

export const mysqlDialect: Dialect = {
  engine: "mysql",
  objection,
  parameter,
  update,

  *begin(knownIdle) {
    // START TRANSACTION would commit the caller's.
    if (!knownIdle && (yield* inTransaction())) return false;
    yield statement("START TRANSACTION");
    return true;
  },

  isConflict: (error) => [deadlock, changedSinceSnapshot].includes(Number(fieldOf(error, "errno"))),
  isAnswer: (error) => Boolean(fieldOf(error, "sqlState")),
  batching: { inspect, updates, matches },
};

/** With autocommit off, every statement is in a transaction that is the caller's to commit. */
function* inTransaction(): Script<boolean> {
  // Only MariaDB runs the comment, and only it has the variable.
  const { rows } = yield statement(
    "SELECT 1 /*M! , (@@in_transaction OR NOT @@autocommit) AS inside */",
  );
  const inside = String(rows[0]?.inside);
  if (inside === "0" || inside === "1") return inside === "1";

  // Outside a transaction, a savepoint ends with its statement.
  yield statement("SAVEPOINT stepchain_probe");
  try {
    yield statement("RELEASE SAVEPOINT stepchain_probe");
    return true;
  } catch (error) {
    if (fieldOf(error, "errno") === noSuchSavepoint) return false;
    throw error;
  }
}
