import type { Dialect } from "../sql/dialect.js";
import { control, type Script, type Statement } from "../sql/script.js";
import type { Session } from "./driver.js";

// Makes sure that the writes of a failed run can never be committed, even if ROLLBACK fails too.

/** A client may drop a statement that waited too long behind another, so one failure proves little. */
const tries = 2;

// On the global object, so that the ESM and the CommonJS copy know of each other's.
const key = Symbol.for("stepchain.stranded");
const shared = globalThis as { [key]?: WeakSet<object> };

/** The connections that could be neither rolled back nor closed. */
export function stranded(): WeakSet<object> {
  shared[key] ??= new WeakSet();
  return shared[key];
}

/** Ends the connection's transaction, or else the connection. Says whether ROLLBACK worked. */
export function* rollBack(dialect: Dialect, session: Session): Script<boolean> {
  if (yield* succeeds(dialect, control("ROLLBACK", "rollback"))) return true;
  if (session.close) {
    session.close();
  } else {
    if (session.identity) stranded().add(session.identity);
    if (dialect.lastResort) yield* succeeds(dialect, control(dialect.lastResort));
  }
  return false;
}

interface Failed {
  readonly error: unknown;
}

/** Goes back to a savepoint, or says why it could not, as when the whole transaction is gone. */
export function* rollBackTo(dialect: Dialect, savepoint: string): Script<Failed | undefined> {
  const failed = yield* insistOn(dialect, control(`ROLLBACK TO SAVEPOINT ${savepoint}`));
  if (!failed) yield* insistOn(dialect, control(`RELEASE SAVEPOINT ${savepoint}`));
  return failed;
}

export function* succeeds(dialect: Dialect, statement: Statement): Script<boolean> {
  return (yield* insistOn(dialect, statement)) === undefined;
}

function* insistOn(dialect: Dialect, statement: Statement): Script<Failed | undefined> {
  for (let tried = 1; ; tried++) {
    try {
      yield statement;
      return undefined;
    } catch (error) {
      if (dialect.foundNoTransaction?.(error)) return undefined;
      if (tried === tries) return { error };
    }
  }
}
