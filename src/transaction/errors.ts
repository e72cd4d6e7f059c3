type Code =
  | "STEPCHAIN_BAD_INPUT"
  | "STEPCHAIN_MISSING_ROW"
  | "STEPCHAIN_AMBIGUOUS_KEY"
  | "STEPCHAIN_DATABASE_ERROR"
  | "STEPCHAIN_CONFLICT"
  | "STEPCHAIN_ABORTED"
  | "STEPCHAIN_TRANSACTION_LOST"
  | "STEPCHAIN_UNKNOWN_OUTCOME";

/** Where a fault lies, as far as that is known. */
export interface Fault {
  table?: string | undefined;
  key?: Readonly<Record<string, unknown>> | undefined;
  column?: string | undefined;
  cause?: unknown;
}

/**
 * Thrown for input that cannot be stored, and by an `execute()` that did not finish. Nothing was
 * written, unless the code is `STEPCHAIN_UNKNOWN_OUTCOME`. A database's own error is the `cause`.
 *
 * @example
 * ```ts
 * import { TransactionError } from "stepchain/transaction";
 * declare const error: unknown;
 *
 * if (error instanceof TransactionError && error.code === "STEPCHAIN_MISSING_ROW") {
 *   const { table, key } = error;
 * }
 * ```
 */
export class TransactionError extends Error {
  // Declared, and assigned below, for the reason that `OrderError` gives.
  declare readonly name: "TransactionError";
  /** Test this rather than `instanceof` where both the ESM and the CommonJS copy may be loaded. */
  declare readonly code: Code;
  /** The table at fault, as it was given to `updateTable`. */
  declare readonly table: string | undefined;
  /** The key of the row at fault. For `row(12)` it is `{ id: 12 }`. */
  declare readonly key: Readonly<Record<string, unknown>> | undefined;
  /** The column whose value was refused before anything was written. */
  declare readonly column: string | undefined;

  constructor(code: Code, message: string, fault: Fault = {}) {
    super(message, "cause" in fault ? { cause: fault.cause } : undefined);
    this.name = "TransactionError";
    this.code = code;
    this.table = fault.table;
    this.key = fault.key;
    this.column = fault.column;
  }
}

export function badInput(message: string, fault?: Fault): TransactionError {
  return new TransactionError("STEPCHAIN_BAD_INPUT", message, fault);
}

/** `row { id: 12 } of "users"`, or as much of that as is known. */
export function describe({ table, key }: Fault): string {
  if (!key) return JSON.stringify(table);
  const entries = Object.entries(key).map(([name, value]) => `${name}: ${show(value)}`);
  return `row { ${entries.join(", ")} } of ${JSON.stringify(table)}`;
}

const longestShown = 80;

function show(value: unknown): string {
  // Each byte takes a character at least, and there may be millions.
  const start = value instanceof Uint8Array ? value.subarray(0, longestShown) : value;
  const text = value instanceof Date ? value.toISOString() : String(start);
  const short = text.length > longestShown ? `${text.slice(0, longestShown)}...` : text;
  if (typeof value === "string") return JSON.stringify(short);
  return value instanceof Uint8Array || Array.isArray(value) ? `[${short}]` : short;
}

/** A field of something that was thrown, which may be anything. */
export function fieldOf(error: unknown, name: string): unknown {
  return (error as Record<string, unknown> | null | undefined)?.[name];
}

export function messageOf(error: unknown): string {
  // A refused connection to a name with several addresses has a code but an empty message.
  return String(fieldOf(error, "message") || fieldOf(error, "code") || error);
}

/** An error and then its causes. An ORM wraps the error of the client underneath. */
export function causesOf(error: unknown): unknown[] {
  const causes = new Set<unknown>();
  for (let one = error; one && !causes.has(one); one = fieldOf(one, "cause")) causes.add(one);
  return [...causes];
}
