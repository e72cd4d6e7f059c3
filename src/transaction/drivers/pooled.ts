import type { Job, Session } from "../run/driver.js";
import type { Signal } from "../run/options.js";
import { runAsync, type Send } from "../sql/script.js";

/** After an abort, how many milliseconds the job has to roll back before its connection is closed. */
const grace = 250;

/**
 * Runs a job on a connection taken from a pool, and gives it back. One that may still be in a
 * transaction is discarded, which makes the server roll back.
 */
export async function runPooled(
  job: Job,
  signal: Signal | undefined,
  send: Send,
  giveBack: (discard: boolean) => void,
): Promise<number> {
  const session: Session = { inTransaction: false };
  let timer: ReturnType<typeof setTimeout> | undefined;
  let interrupt: ((reason: unknown) => void) | undefined;
  let expired = false;
  let committing = false;

  const onAbort = (): void => {
    timer = setTimeout(() => {
      if (committing) return;
      expired = true;
      interrupt?.(signal?.reason);
    }, grace);
  };
  const interruptible: Send = (statement) =>
    new Promise((resolve, reject) => {
      committing ||= statement.sql === "COMMIT";
      interrupt = reject;
      if (expired) reject(signal?.reason);
      else send(statement).then(resolve, reject);
    });

  signal?.addEventListener("abort", onAbort);
  try {
    return await runAsync(job(session), signal ? interruptible : send);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    clearTimeout(timer);
    giveBack(session.dirty === true);
  }
}
