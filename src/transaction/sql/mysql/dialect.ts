import { causesOf, fieldOf } from "../../errors.js";
import type { Dialect, Failure, TransactionState } from "../dialect.js";
import { holdsSavepoint } from "../savepoint-probe.js";
import { control, type Script, statement } from "../script.js";
import { describe } from "./describe.js";
import { tableOf } from "./table.js";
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
      return (yield* transactionState()) !== "none";
    },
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

const conflicts = { changedSinceSnapshot: 1020, deadlock: 1213 };
const interruptions = {
  sortAborted: 1028,
  shutdown: 1053,
  lockWaitTimeout: 1205,
  queryKilled: 1317,
  connectionKilled: 1927,
  mariaDbStatementTimeout: 1969,
  mysqlStatementTimeout: 3024,
};
const noSuchSavepoint = 1305;
const notPreparable = 1295;

/** The error's number, if the server sent it. */
function numberOf(error: unknown): number | undefined {
  const answer = causesOf(error).find((cause) => fieldOf(cause, "sqlState"));
  return answer === undefined ? undefined : Number(fieldOf(answer, "errno"));
}

function failureOf(error: unknown): Failure {
  const number = numberOf(error);
  if (number === undefined) return "unanswered";
  if (Object.values(conflicts).includes(number)) return "conflict";
  return Object.values(interruptions).includes(number) ? "interrupted" : "refused";
}

/** Whether the server refused to prepare a statement, as Oracle's MySQL does for SAVEPOINT. */
export function couldNotPrepare(error: unknown): boolean {
  return numberOf(error) === notPreparable;
}

function* transactionState(): Script<TransactionState> {
  // Only MariaDB runs the comment, and only it has the variable.
  const { rows } = yield control(
    "SELECT @@autocommit + 0 AS commits, @@completion_type AS completion /*M! , @@in_transaction AS inside */",
  );
  const { commits, completion, inside } = rows[0] ?? {};
  if (Number(commits) === 0) return "implicit";
  const isInside =
    inside === undefined
      ? yield* holdsSavepoint((error) => numberOf(error) === noSuchSavepoint)
      : Number(inside) === 1;
  if (!isInside) return "none";
  return String(completion) === "CHAIN" ? "implicit" : "open";
}
