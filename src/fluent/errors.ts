/**
 * Thrown by a call that the order does not allow at that point. The builder stays where it was.
 *
 * @example
 * ```ts
 * import { OrderError } from "stepchain";
 * declare const error: unknown;
 *
 * if (error instanceof OrderError) console.log(error.call, error.allowed);
 * ```
 */
export class OrderError extends Error {
  override readonly name = "OrderError";
  /** Test this rather than `instanceof` where both the ESM and the CommonJS copy may be loaded. */
  readonly code = "STEPCHAIN_WRONG_ORDER";
  /** The method that was called. */
  declare readonly call: string;
  /** The methods that were allowed instead. */
  declare readonly allowed: readonly string[];

  constructor(call: string, allowed: readonly string[], message: string) {
    super(message);
    this.call = call;
    this.allowed = allowed;
  }
}

export function wrongOrder(call: string, allowed: string[], finished: boolean): OrderError {
  const cause = finished
    ? "the chain has finished. To grow two chains from one builder, use $fork()"
    : `expected ${allowed.join("() or ")}()`;
  return new OrderError(call, allowed, `Cannot call ${call}() here: ${cause}`);
}

export function stillPending(call: string): OrderError {
  return new OrderError(call, [], `Cannot call ${call}() here: the previous call is still pending`);
}
