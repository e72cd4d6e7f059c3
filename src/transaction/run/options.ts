import { badInput } from "../errors.js";

/** The part of an `AbortSignal` that is used, so that the types need neither the DOM's nor Node's. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/**
 * The options of `execute()`. One that is misspelt is refused, not ignored.
 *
 * @example
 * ```ts
 * import type { ExecuteOptions, Transaction } from "stepchain/transaction";
 * declare const update: Transaction;
 *
 * const patient: ExecuteOptions = { retries: 3, onMissingRow: "skip" };
 * await update.execute(patient);
 * ```
 */
export interface ExecuteOptions {
  /**
   * `false` sends one statement per row. The default, `true`, batches rows where that is sure to give
   * the same result. With `"any-order"` you state that the order of different rows does not matter,
   * so they are also batched under triggers and row security, on unique columns, and across tables.
   */
  batch?: boolean | "any-order" | undefined;
  /**
   * `"skip"` passes over a key that matches nothing. A function does too, and is told which: it is
   * called during the run, and is not awaited. The default is `"error"`.
   */
  onMissingRow?:
    | "error"
    | "skip"
    | ((row: { table: string; key: Readonly<Record<string, unknown>> }) => void)
    | undefined;
  /** An `AbortSignal` that stops the run and rolls it back. Once COMMIT is sent, it is too late. */
  signal?: Signal | undefined;
  /** Called as rows are done, and after the last. They are not committed yet. It is not awaited. */
  onProgress?: ((progress: { rowsDone: number; rowsTotal: number }) => void) | undefined;
  /**
   * How many more times to try after a deadlock or a serialisation failure. The default is 0.
   * It has no effect inside your own transaction, which only you can start again.
   */
  retries?: number | undefined;
}

type Rule = [wanted: string, test: (value: unknown) => boolean];

const rules: Record<keyof ExecuteOptions, Rule> = {
  batch: [
    'true or false, or "any-order"',
    (value) => typeof value === "boolean" || value === "any-order",
  ],
  onMissingRow: [
    '"error" or "skip", or a function',
    (value) => value === "error" || value === "skip" || typeof value === "function",
  ],
  signal: ["an AbortSignal", (value) => typeof (value as Signal)?.addEventListener === "function"],
  onProgress: ["a function", (value) => typeof value === "function"],
  retries: ["a whole number, 0 or more", (value) => Number.isInteger(value) && Number(value) >= 0],
};

/** Returns a copy, which the caller cannot change in the middle of a run. */
export function checked(options: ExecuteOptions): ExecuteOptions {
  if (typeof options !== "object" || !options) throw badInput("The options must be an object");
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(rules, name));
  if (unknown !== undefined) {
    throw badInput(`Unknown option "${unknown}": expected ${Object.keys(rules).join(", ")}`);
  }
  const copy: Record<string, unknown> = {};
  // By name, as an option may be inherited, or a getter of a class.
  for (const [name, [wanted, test]] of Object.entries(rules)) {
    const value = options[name as keyof ExecuteOptions] ?? undefined;
    if (value !== undefined && !test(value))
      throw badInput(`The option "${name}" must be ${wanted}`);
    copy[name] = value;
  }
  return copy;
}
