import type { Dialect } from "../dialect.js";
import { known, statement } from "../script.js";
import { describe } from "./describe.js";
import { failureOf } from "./failures.js";
import { tableOf } from "./table.js";
import { awaitsCommit, endChain, guard, transactionState } from "./transactions.js";
import { objection } from "./values.js";

function dialectWith({ countsMatches }: { countsMatches: boolean }): Dialect {
  return {
    engine: "mysql",
    objection,
    failureOf,
    *describe(path) {
      return tableOf(path, yield* describe(path), countsMatches);
    },
    assume: (path) => tableOf(path, undefined, countsMatches),
    begin: "START TRANSACTION",
    transactionState,
    *holdsTransaction() {
      const state = yield* transactionState();
      return state === "open" || state === "implicit";
    },
    awaitsCommit,
    endChain,
    guard: () => known(guard),
    lastResort: "KILL CONNECTION_ID()",
    *connectionName() {
      return yield statement("SELECT CONCAT_WS(' ', @@hostname, @@port, CONNECTION_ID()) AS name");
    },
  };
}

/** For any client. Without the FOUND_ROWS flag, its count leaves out rows that did not change. */
export const mysqlDialect: Dialect = /* @__PURE__ */ dialectWith({ countsMatches: false });

/** For a driver that reads the number of matched rows from the server's own message. */
export const directMysqlDialect: Dialect = /* @__PURE__ */ dialectWith({ countsMatches: true });
