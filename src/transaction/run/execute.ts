import { badInput, fieldOf } from "../errors.js";
import type { Rows } from "../plan/rows.js";
import type { Script } from "../sql/script.js";
import { Attempt } from "./attempt.js";
import type { Adapter, Job, Session } from "./driver.js";
import { aborted, checkSignal, databaseError } from "./failures.js";
import type { ExecuteOptions, Signal } from "./options.js";

/** Gives the number of rows updated. Nothing is awaited before the first try, so SQLite's is synchronous. */
export async function execute(
  adapter: Adapter,
  rows: Rows,
  options: ExecuteOptions,
): Promise<number> {
  const { signal } = options;
  checkSignal(signal);
  if (rows.length === 0) return 0;
  for (let failures = 0; ; failures++) {
    const attempt = new Attempt(adapter.dialect, rows, options);
    try {
      return await runJob(adapter, (session) => attempt.script(session), signal);
    } catch (error) {
      if (!attempt.mayBeRetried(error, failures)) throw error;
    }
    await unlessAborted(backOff(failures), signal, () => true);
  }
}

/** There is no pause between tries, apart from SQLite's own wait for a busy file. */
export function executeSync(adapter: Adapter, rows: Rows, options: ExecuteOptions): number {
  if (!adapter.runSync) {
    throw badInput(
      "executeSync() needs a synchronous client: sqlite(), or drizzle() on better-sqlite3. Use execute()",
    );
  }
  checkSignal(options.signal);
  if (rows.length === 0) return 0;
  for (let failures = 0; ; failures++) {
    const attempt = new Attempt(adapter.dialect, rows, options);
    try {
      return adapter.runSync((session) => attempt.script(session));
    } catch (error) {
      if (!attempt.mayBeRetried(error, failures)) throw error;
    }
  }
}

/** Gets a connection and runs a job on it. A failure that an abort caused is reported as the abort. */
export async function runJob<Result>(
  adapter: Adapter,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  checkSignal(signal);
  let hasConnection = false;
  function* startedJob(session: Session): Script<Result> {
    hasConnection = true;
    checkSignal(signal);
    return yield* job(session);
  }

  try {
    // Once it has a connection the job must answer for it, so only the wait for one is cut short.
    return await unlessAborted(adapter.run(startedJob, signal), signal, () => !hasConnection);
  } catch (error) {
    if (!hasConnection || fieldOf(error, "code") === "STEPCHAIN_DATABASE_ERROR")
      checkSignal(signal);
    throw hasConnection ? error : databaseError(adapter.dialect, error);
  }
}

const firstPause = 20;
const longestPause = 1000;

// Random, so that two transactions that collided do not come back together.
function backOff(failures: number): Promise<void> {
  const milliseconds =
    Math.min(firstPause * 2 ** failures, longestPause) * (0.5 + Math.random() / 2);
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

function unlessAborted<Result>(
  waiting: Promise<Result>,
  signal: Signal | undefined,
  canLeave: () => boolean,
): Promise<Result> {
  if (!signal) return waiting;
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      if (canLeave()) reject(aborted(signal));
    };
    signal.addEventListener("abort", leave);
    waiting.finally(() => signal.removeEventListener("abort", leave)).then(resolve, reject);
  });
}
