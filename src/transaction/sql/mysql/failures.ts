import { causesOf, fieldOf } from "../../errors.js";
import type { Failure } from "../dialect.js";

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
const lockTableFull = 1206;
const notPreparable = 1295;

/** The error's number, if the server sent it. */
export function numberOf(error: unknown): number | undefined {
  const answer = causesOf(error).find((cause) => fieldOf(cause, "sqlState"));
  return answer === undefined ? undefined : Number(fieldOf(answer, "errno"));
}

export function failureOf(error: unknown): Failure {
  const number = numberOf(error);
  if (number === undefined) return "unanswered";
  if (Object.values(conflicts).includes(number)) return "conflict";
  return Object.values(interruptions).includes(number) ? "interrupted" : "refused";
}

/** Whether the server refused to prepare a statement, as Oracle's MySQL does for SAVEPOINT. */
export function couldNotPrepare(error: unknown): boolean {
  return numberOf(error) === notPreparable;
}

export function isLockTimeout(error: unknown): boolean {
  return numberOf(error) === interruptions.lockWaitTimeout;
}

/** Whether the server answers the error by rolling back the whole transaction, whatever its settings. */
export function rollsBack(error: unknown): boolean {
  const others = [interruptions.shutdown, interruptions.connectionKilled, lockTableFull];
  return [...Object.values(conflicts), ...others].includes(numberOf(error) ?? 0);
}
