import { grammarOf, type OrderOptions } from "../order/grammar.js";
import { machineFor } from "../order/machine.js";
import { refuse } from "../order/problems.js";
import { grammarKey, type StateTable } from "../order/tree.js";
import type { IfFunction, Inferring, UnlessFunction } from "../step/class-or-function.js";
import type { FirstStep, InstanceOf, NoOptions, Problem } from "../step/factory.js";
import type { AfterError, OptionHints, OrderHints, StepAfterError, Valid } from "../step/hints.js";
import { blueprintFor } from "./blueprint.js";
import { checkClass, checkInstance, checkReserved, methodsIn } from "./check-names.js";
import { isClass } from "./is-class.js";
import type { Instance } from "./types.js";

/**
 * Makes a factory for a builder whose methods may be called only in the given order.
 *
 * @param make - A class, or a function that returns the builder.
 * @param order - `a b` is one after the other, `a | b` either, and `a & b` both in any order.
 * `?`, `*`, `+` and `{1,4}` repeat, and `<name>` is a rule. Or a table of states.
 * @param unused - Pass nothing. This signature serves the editor while an order is being written.
 */
// No call fits it. But when none fits the others either, the compiler takes the completions and the
// result from the first signature, and the error from the one that was closest.
export function fluent<Make, const Order, const Options = NoOptions>(
  make: Make,
  order: OrderHints<InstanceOf<Make>, Order, Options>,
  options: OptionHints<InstanceOf<Make>, Options>,
  unused: never,
): (...args: AfterError[]) => StepAfterError<InstanceOf<Make>, Order, Options>;

/**
 * Makes a factory for a class whose methods may be called only in the given order. A wrong call
 * does not compile, and throws an `OrderError` at run time.
 *
 * The order must be a literal. If it is in a variable, add `as const`.
 *
 * @param Class - An ordinary class whose chaining methods return `this`, or a new instance.
 * @param order - `a b` is one after the other, `a | b` either, and `a & b` both in any order.
 * `?`, `*`, `+` and `{1,4}` repeat, and `<name>` is a rule. Or a table of states.
 * @throws `DefinitionError` for a bad order, which is a compile error too.
 *
 * @example
 * ```ts
 * import { fluent } from "stepchain";
 * declare class Email { from(address: string): this; to(address: string): this; send(): void }
 *
 * const email = fluent(Email, "from to+ send");
 * email().from("a@example.com").to("b@example.com").send();
 *
 * // @ts-expect-error: Property 'send' does not exist on type 'Step<"to",
 * email().from("a@example.com").send();
 * ```
 */
// The result is a bare function type, because only then does a generic class give a generic factory.
export function fluent<
  Args extends unknown[],
  Class,
  const Order extends string | StateTable,
  const Options extends OrderOptions = NoOptions,
  Given = unknown,
>(
  Class: (new (...args: Args) => Class) | Inferring<Given>,
  order: Valid<Class, Order, Options, NoInfer<Problem<Class, Order, Options>>>,
  options?: Options & OrderOptions,
  ...nothing: UnlessFunction<Given>
): (...args: Args) => FirstStep<Class, Order, Options>;

/**
 * Makes a factory from a function that returns a builder, whose methods may then be called only in
 * the given order. The factory takes the function's arguments.
 *
 * @param make - Any function that returns the builder. Its methods may be fields or getters.
 * @param order - `a b` is one after the other, `a | b` either, and `a & b` both in any order.
 * `?`, `*`, `+` and `{1,4}` repeat, and `<name>` is a rule. Or a table of states.
 * @throws `DefinitionError` for a bad order. It is the factory that throws for an unknown method.
 *
 * @example
 * ```ts
 * import { createHash } from "node:crypto";
 * import { fluent } from "stepchain";
 *
 * const hash = fluent((algorithm: string) => createHash(algorithm), "update+ digest");
 * hash("sha256").update("text").digest("hex");
 * ```
 */
export function fluent<
  Args extends unknown[],
  Class,
  const Order extends string | StateTable,
  const Options extends OrderOptions = NoOptions,
  Given = unknown,
>(
  make: ((...args: Args) => Class) | Inferring<Given>,
  order: Valid<Class, Order, Options, NoInfer<Problem<Class, Order, Options>>>,
  options?: Options & OrderOptions,
  ...nothing: IfFunction<Given>
): (...args: Args) => FirstStep<Class, Order, Options>;

export function fluent(
  make: unknown,
  order: unknown,
  options?: unknown,
  ..._nothing: unknown[]
): unknown {
  if (typeof make !== "function") refuse("fluent needs a class first, or a function");
  const settings: OrderOptions = options ?? {};
  const grammar = grammarOf(order as string | StateTable, settings);
  checkReserved(grammar);
  const machine = machineFor(grammar);
  const immutable = Boolean(settings.immutable);
  const fromClass = isClass(make);
  const { stepAt } = blueprintFor({ grammar, machine, immutable, fromFunction: !fromClass });

  const methods = methodsIn(grammar);
  if (fromClass) checkClass(make, grammar);

  const factory = (...args: unknown[]): object => {
    const origin = fromClass
      ? (new make(...args) as Instance)
      : checkInstance(make(...args), methods);
    return stepAt(origin, machine.start, { origin });
  };
  return Object.defineProperty(factory, grammarKey, { value: grammar });
}
