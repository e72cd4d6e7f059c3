import type { Signal } from "../run/options.js";
import type { Dialect } from "../sql/dialect.js";
import { runAsync, type Script, type Send, type Statement } from "../sql/script.js";

/** A connection to a server. */
export interface Connection {
  readonly send: Send;
  /** Asks the server, by another way, to stop the statement that this connection is running. */
  cancel(): Promise<unknown>;
  /** Closes a pooled connection. If it is given, an abort does not wait long for the server. */
  readonly discard?: (() => void) | undefined;
  /** Called, again and again, while a statement outlasts an abort. */
  readonly onStuck?: (statement: Statement) => void;
}

/** After an abort, the milliseconds until the cancel is repeated, or a pooled connection is closed. */
const patience = 250;

/** How many milliseconds a cancel may hold up the next statement, which it must not hit. */
const longestCancel = 1000;

/**
 * Runs a script, and cancels its statement on the server after an abort or a client's timeout.
 * Left alone, the statement would go on waiting, with all the locks of its transaction.
 */
export async function runCancelling<Result>(
  script: Script<Result>,
  connection: Connection,
  dialect: Dialect,
  signal: Signal | undefined,
): Promise<Result> {
  let running: { statement: Statement; giveUp(reason: unknown): void } | undefined;
  let cancels: Promise<unknown> | undefined;
  let timer: ReturnType<typeof setInterval> | undefined;
  let isDiscarded = false;

  function cancel(statement: Statement | undefined): void {
    if (statement && !statement.control)
      cancels = Promise.all([cancels, settlesWithin(longestCancel, connection.cancel())]);
  }

  // The first cancel may have reached the server before the statement did.
  function insist(): void {
    cancel(running?.statement);
    if (running) connection.onStuck?.(running.statement);
    if (!connection.discard || !running || running.statement.control === "commit") return;
    isDiscarded = true;
    connection.discard();
    running.giveUp(signal?.reason);
  }

  function onAbort(): void {
    cancel(running?.statement);
    timer = setInterval(insist, patience);
  }

  const send: Send = async (statement) => {
    if (isDiscarded) throw signal?.reason;
    try {
      return await new Promise((resolve, reject) => {
        running = { statement, giveUp: reject };
        connection.send(statement).then(resolve, reject);
      });
    } catch (error) {
      if (!isDiscarded && dialect.failureOf(error) === "unanswered") cancel(statement);
      throw error;
    } finally {
      running = undefined;
      if (cancels && !isDiscarded) await cancels;
    }
  };

  signal?.addEventListener("abort", onAbort);
  try {
    return await runAsync(script, send);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    clearInterval(timer);
  }
}

/** Waits for a promise, but not for long, and says whether it settled. How it did is ignored. */
export function settlesWithin(milliseconds: number, promise: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), milliseconds);
    const done = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(done, done);
  });
}
