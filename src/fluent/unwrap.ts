import type { InferOnly } from "../step/overloads.js";
import type { Whole } from "../step/whole.js";
import { isFunction, isObject } from "./members.js";

/**
 * The instance behind a whole chain, such as one that a callback has built, or behind a machine's
 * step in any state. Calls on it are not checked.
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
// It has one signature, because `list.map(unwrap)` would lose its types to an overload.
export function unwrap<Class, Given = never, Parts = unknown>(
  whole: WholeOrStep<Class, Given, Parts>,
): unknown extends Parts ? Class : Unwrapped<Given>;

export function unwrap(whole: unknown): unknown {
  if (!isObject(whole)) {
    throw new TypeError(`unwrap needs a chain, but got ${whole}. Did the callback return it?`);
  }
  // By its helper, since the step may come from `stepchain/unchecked` or another copy of the package.
  if ("$unwrap" in whole && isFunction(whole.$unwrap)) return whole.$unwrap();
  return instanceBehind(whole) ?? whole;
}

// `Parts` is inferred only from a machine's step. It decides, because a test of `Given` would stay
// undecided for a `Whole<Class>` whose class is a type parameter.
type WholeOrStep<Class, Given, Parts> = unknown extends Parts
  ? Whole<Class>
  : Given & object & InferringParts<Parts, Parts>;

/** Where a machine's step gives its instance. Registered, so that every copy of the package shares it. */
export const instanceKey: unique symbol = /* @__PURE__ */ Symbol.for("stepchain.instance");

/** The instance behind a machine's step. Nothing for any other value. */
export function instanceBehind(step: unknown): object | undefined {
  return (step as { [instanceKey]?: object } | undefined)?.[instanceKey];
}

/** Infers the parts of a machine's step, with no test of it: another copy's step would fail that. */
export type InferringParts<Parts, Pending> = InferOnly<{ "~machine": Parts }, Pending>;

/** The class of each machine's step in a union. Any other type stays as it is. */
// biome-ignore format: one case a line
export type Unwrapped<Steps> =
  Steps extends InferringParts<infer Parts, infer _>
    ? unknown extends Parts ? Steps : Parts["class" & keyof Parts]
    : never;
