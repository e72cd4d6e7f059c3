import { control, type Script } from "./script.js";

/**
 * Whether a savepoint outlives its statement, which on a server means that a transaction is open.
 * `isOutside` knows the error that says otherwise.
 */
export function* holdsSavepoint(isOutside: (error: unknown) => boolean): Script<boolean> {
  try {
    yield control("SAVEPOINT stepchain_probe");
    yield control("RELEASE SAVEPOINT stepchain_probe");
    return true;
  } catch (error) {
    if (isOutside(error)) return false;
    throw error;
  }
}
