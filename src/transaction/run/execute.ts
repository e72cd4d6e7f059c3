import { fieldOf } from "../errors.js";
import type { Rows } from "../plan/row.js";
import type { Script } from "../sql/script.js";
import { begin, committed, underSavepoint } from "./atomic.js";
import type { Adapter, Session } from "./driver.js";
import { aborted, checkSignal, databaseError } from "./failures.js";
import type { ExecuteOptions, Signal } from "./options.js";
import { Updating } from "./updating.js";

/** How far one try got. */
interface Attempt {
  started: boolean;
  inCallersTransaction: boolean;
}

/** Gives the number of rows updated. Nothing is awaited before the first try, so SQLite's is synchronous. */
export async function execute(
  adapter: Adapter,
  rows: Rows,
  options: ExecuteOptions,
): Promise<number> {
  const { signal, retries = 0 } = options;
  for (let failures = 0; ; failures++) {
    checkSignal(signal);
    const attempt = { started: false, inCallersTransaction: false };
    try {
      const running = adapter.run(
        (session) => job(adapter, session, rows, options, attempt),
        signal,
      );
      // Once it has a connection the job must answer for it, so only the wait for one is cut short.
      return await unlessAborted(running, signal, () => !attempt.started);
    } catch (error) {
      if (!attempt.started) checkSignal(signal);
      if (!attempt.started) throw databaseError(adapter.dialect, error);
      const code = fieldOf(error, "code");
      // A pooled connection is closed under a statement that outlasts the signal.
      if (code === "STEPCHAIN_DATABASE_ERROR") checkSignal(signal);
      if (code !== "STEPCHAIN_CONFLICT" || attempt.inCallersTransaction || failures >= retries)
        throw error;
    }
    await unlessAborted(backOff(failures), signal, () => true);
  }
}

function* job(
  { dialect }: Adapter,
  session: Session,
  rows: Rows,
  options: ExecuteOptions,
  attempt: Attempt,
): Script<number> {
  attempt.started = true;
  checkSignal(options.signal);
  const work = new Updating(dialect, rows, options, session.sendSync).script();
  if (yield* begin(dialect, session)) return yield* committed(dialect, session, work);
  attempt.inCallersTransaction = true;
  return yield* underSavepoint(dialect, work);
}

// Random, so that two transactions that collided do not come back together.
function backOff(failures: number): Promise<void> {
  const milliseconds = Math.min(20 * 2 ** failures, 1000) * (0.5 + Math.random() / 2);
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
