import {
  type Always,
  grammarOf,
  type LooseOrder,
  type Methods,
  type OrderOptions,
  type OrderProblem,
} from "../order/grammar.js";
import { machineFor } from "../order/machine.js";
import type { DefinitionOf, Start } from "../order/position.js";
import { refuse } from "../order/problems.js";
import { grammarKey, type StateTable } from "../order/tree.js";
import type { NothingCarried } from "../step/carried.js";
import type { StepAt } from "../step/step.js";
import { Builder } from "./builder.js";
import { Cursor, type Target } from "./cursor.js";
import { type MethodProblem, methodOf } from "./methods.js";

/**
 * Makes a factory for a class whose methods may be called only in the given order. A wrong call
 * does not compile, and throws an `OrderError` at run time.
 *
 * The order must be a literal. If it is in a variable, add `as const`.
 *
 * @param Class - An ordinary class whose chaining methods return `this`.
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
  const Options extends OrderOptions = Record<never, never>,
>(
  Class: new (...args: Args) => Class,
  order: Valid<Order, Problem<Class, Order, Options>>,
  options?: Options,
): (...args: Args) => FirstStep<Class, Order, Options>;

export function fluent(
  Class: new (...args: unknown[]) => Target,
  order: string | StateTable,
  options?: OrderOptions,
): unknown {
  if (!Class?.prototype) refuse("fluent needs a class first");
  const grammar = grammarOf(order, options ?? {});
  const machine = machineFor(grammar);
  const Step = class extends Builder {};
  machine.names.forEach((name, number) => {
    const value = Cursor.checked(methodOf(Class.prototype, name), number);
    Object.defineProperty(Step.prototype, name, { value, configurable: true, writable: true });
  });

  const { start } = machine;
  const factory = (...args: unknown[]): Builder =>
    new Step(new Cursor(machine, new Class(...args), start));
  return Object.defineProperty(factory, grammarKey, { value: grammar });
}

// A bad order is refused by asking for its problem in its place, which the compiler then prints.
type Valid<Order, Found> = [Found] extends [never] ? Order : NoInfer<Found>;

// The compiler also tries these types with `Order` unknown and at its constraint. Testing `Order`
// alone first stops it there, rather than deep in the parser.
// biome-ignore format: one case a line
type Problem<Class, Order, Options, Whole = Order> =
  Order extends unknown
    ? string extends Order ? LooseOrder
    : StateTable extends Order ? LooseOrder
    : [Whole] extends [Order]
      ? [OrderProblem<Order, Options>] extends [never]
        ? MethodProblem<Class, Methods<Order, Options> | Always<Options>>
        : OrderProblem<Order, Options>
    : LooseOrder
  : never;

// biome-ignore format: one case a line
type FirstStep<Class, Order, Options> =
  [Problem<Class, Order, Options>] extends [never]
    ? unknown extends Class ? "The class must have a type, not 'any'"
      : StepAt<Class, Start<DefinitionOf<Order, Options>>, DefinitionOf<Order, Options>, NothingCarried>
    : Problem<Class, Order, Options>;
