import type { Whole } from "../step/whole.js";
import { isFunction, isObject } from "./members.js";

/**
 * The instance behind a whole chain, such as one that a callback has built. Calls on it are not
 * checked.
 *
 * @throws `OrderError` if a JavaScript caller left the chain unfinished.
 *
 * @example
 * ```ts
 * import { fluent, unwrap, type Whole } from "stepchain";
 * declare class Column { type(name: string): this; notNull(): this }
 * const column = fluent(Column, "type notNull?");
 *
 * function define(build: (start: ReturnType<typeof column>) => Whole<Column>): Column {
 *   return unwrap(build(column()));
 * }
 * define((start) => start.type("text"));
 * ```
 */
export function unwrap<Class>(whole: Whole<Class>): Class {
  if (!isObject(whole)) {
    throw new TypeError(`unwrap needs a chain, but got ${whole}. Did the callback return it?`);
  }
  // By its helper, since the step may come from `stepchain/unchecked` or another copy of the package.
  return ("$unwrap" in whole && isFunction(whole.$unwrap) ? whole.$unwrap() : whole) as Class;
}
