import type { OrderOptions } from "../order/grammar.js";
import { refuse } from "../order/problems.js";
import type { StateTable } from "../order/tree.js";
import type { IfFunction, Inferring, UnlessFunction } from "../step/class-or-function.js";
import type { FirstStep, InstanceOf, NoOptions, Problem } from "../step/factory.js";
import type { AfterError, OptionHints, OrderHints, StepAfterError, Valid } from "../step/hints.js";
import { isClass } from "./is-class.js";
import { uncheckedFactory } from "./unchecked-steps.js";

// With `declaration: true`, the compiler can name a step only through an entry that the file imports.
export type { Step } from "../step/step.js";
export type { Whole } from "../step/whole.js";
export { unwrap } from "./unwrap.js";

const noFunctions = "stepchain/unchecked takes a class, not a factory function";
const noImmutable = "stepchain/unchecked does not take 'immutable'";

/**
 * Makes a factory for a class whose order only the compiler checks.
 *
 * @param unused - Pass nothing. This signature serves the editor while an order is being written.
 */
export function fluent<Make, const Order, const Options = NoOptions>(
  Class: Make,
  order: OrderHints<InstanceOf<Make>, Order, Options>,
  options: OptionHints<InstanceOf<Make>, Options>,
  unused: never,
): (...args: AfterError[]) => StepAfterError<InstanceOf<Make>, Order, Options>;

/**
 * `fluent` with the same types and `$` helpers, but with no parser and no check at run time: a
 * JavaScript caller may make the calls in any order. The class's methods must return `this`.
 *
 * @throws `DefinitionError` for `immutable` or a factory function, which are compile errors too.
 *
 * @example
 * ```ts
 * import { fluent } from "stepchain/unchecked";
 * declare class Email { from(address: string): this; to(address: string): this; send(): void }
 *
 * const email = fluent(Email, "from to+ send");
 * // @ts-expect-error: Property 'send' does not exist on type 'Step<"to",
 * email().from("a@example.com").send();
 * ```
 */
export function fluent<
  Args extends unknown[],
  Class,
  const Order extends string | StateTable,
  const Options extends OrderOptions = NoOptions,
  Given = unknown,
>(
  Class: (new (...args: Args) => Class) | Inferring<Given>,
  order: Valid<
    Class,
    Order,
    Options,
    NoInfer<
      Options extends { immutable: true } ? typeof noImmutable : Problem<Class, Order, Options>
    >
  >,
  options?: Options & OrderOptions,
  ...nothing: UnlessFunction<Given>
): (...args: Args) => FirstStep<Class, Order, Options>;

/** A factory function is refused: this `fluent` works by extending a class. */
export function fluent<Given>(
  make: typeof noFunctions | Inferring<Given>,
  order: unknown,
  options?: OrderOptions,
  ...nothing: IfFunction<Given>
): never;

export function fluent(
  Class: unknown,
  order: unknown,
  options?: unknown,
  ..._nothing: unknown[]
): unknown {
  if (!isClass(Class)) refuse(noFunctions);
  if ((options as OrderOptions | undefined)?.immutable) refuse(noImmutable);

  return uncheckedFactory(Class, /\bthen\b/.test(JSON.stringify([order, options])));
}
