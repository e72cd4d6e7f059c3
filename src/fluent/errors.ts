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
  // Not fields: the build joins `super(...), this.call = ...`, and tsc would lower them to before it.
  declare readonly name: "OrderError";
  /** Test this rather than `instanceof` where both the ESM and the CommonJS copy may be loaded. */
  declare readonly code: "STEPCHAIN_WRONG_ORDER";
  /** The method that was called. */
  declare readonly call: string;
  /** The methods that were allowed instead. */
  declare readonly allowed: readonly string[];

  constructor(call: string, allowed: readonly string[], message: string) {
    super(message);
    this.name = "OrderError";
    this.code = "STEPCHAIN_WRONG_ORDER";
    this.call = call;
    this.allowed = allowed;
  }
}

/** More methods in `always` than this are left out of a message, or they would bury the others. */
const mostAlwaysShown = 2;

export function wrongOrder(
  call: string,
  next: readonly string[],
  always: readonly string[],
  properties: readonly string[],
  canFork: boolean,
): OrderError {
  const allowed = [...next, ...always];
  const shown = always.length > mostAlwaysShown ? next : allowed;
  const written = (name: string): string => (properties.includes(name) ? name : `${name}()`);
  const advice = canFork
    ? "To grow two chains from one builder, use $fork()"
    : "For a second chain, start a new builder";
  const cause =
    next.length === 0
      ? `the chain has finished. ${advice}`
      : `expected ${shown.map(written).join(" or ")}`;
  const verb = properties.includes(call) ? "read" : "call";
  return new OrderError(call, allowed, `Cannot ${verb} ${written(call)} here: ${cause}`);
}

export function stillPending(call: string): OrderError {
  return new OrderError(call, [], `Cannot call ${call}() here: the previous call is still pending`);
}

export function detached(call: string | symbol): TypeError {
  return new TypeError(`${String(call)}() was detached from its step. Use an arrow function`);
}
