import { fieldOf } from "../../errors.js";
import type { Dialect } from "../dialect.js";
import { doubleQuoted } from "../names.js";
import { type Script, statement } from "../script.js";
import { matches, updates } from "./batch.js";
import { inspect } from "./catalog.js";
import { objection, parameter } from "./values.js";

export const postgresDialect: Dialect = {
  engine: "postgres",
  objection,
  parameter,

  update({ target: { path, keys }, columns }) {
    const pairs = [...columns, ...keys].map((name, at) => `${doubleQuoted(name)} = $${at + 1}`);
    const set = pairs.slice(0, columns.length).join(", ");
    return `UPDATE ${doubleQuoted(...path)} SET ${set} WHERE ${pairs.slice(columns.length).join(" AND ")}`;
  },

  *begin(knownIdle) {
    if (!knownIdle && (yield* inTransaction())) return false;
    yield statement("BEGIN");
    return true;
  },

  isConflict: (error) => /^(40001|40P01)$/.test(String(fieldOf(error, "code"))),
  isAnswer: (error) => typeof fieldOf(error, "severity") === "string",
  batching: { inspect, updates, matches },
};

/**
 * A local setting outlives its statement only inside a transaction. Unlike a trial SAVEPOINT, this
 * puts no error in the server's log, and unlike a client's flag it waits for a BEGIN still queued.
 */
export function* inTransaction(): Script<boolean> {
  yield statement("SELECT set_config('stepchain.probe', 'open', true)");
  const { rows } = yield statement(
    "SELECT 1 WHERE current_setting('stepchain.probe', true) = 'open'",
  );
  return rows.length > 0;
}
