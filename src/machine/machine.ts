import { isClass } from "../fluent/is-class.js";
import type { Instance } from "../fluent/types.js";
import { refuse } from "../order/problems.js";
import type { IfFunction, Inferring, UnlessFunction } from "../step/class-or-function.js";
import type { InstanceOf } from "../step/factory.js";
import { notOnClass, notOnResult, unknownField } from "./problems.js";
import { stepOn } from "./proxy.js";
import { checkState, missingIn } from "./states.js";
import type { FirstSteps } from "./steps.js";
import { checkTable, type MachineTable, tableKey } from "./table.js";
import type { AfterBadTable, HintsWhileBad, TableProblem, ValidTable } from "./table-problem.js";

/**
 * Makes a factory for an object that keeps its own state in a field.
 *
 * @param make - A class, or a function that returns the object.
 * @param table - The `field` that holds the state, the `start` state, and what `states` offer.
 * @param unused - Pass nothing. This signature serves the editor while a table is being written.
 */
// As in `fluent`, no call fits it. When none fits the others either, it gives the completions.
export function machine<Make, const Table>(
  make: Make,
  table: HintsWhileBad<InstanceOf<Make>, Table>,
  unused: never,
): AfterBadTable;

/**
 * Makes a factory for a class that keeps its own state in a field. A call that the state does not
 * offer does not compile, and throws an `OrderError` at run time.
 *
 * The table must be a literal. If it is in a variable, add `as const`.
 *
 * @param Class - An ordinary class. It changes the field itself: stepchain only reads it.
 * @param table - The `field` that holds the state, the `start` state, and what `states` offer.
 * @throws `DefinitionError` for a bad table, which is a compile error too.
 *
 * @example
 * ```ts
 * import { machine } from "stepchain";
 * declare class Order { status: "due" | "paid"; pay(): Promise<this>; ship(): void }
 *
 * const order = machine(Order, {
 *   field: "status",
 *   start: "due",
 *   states: { due: { pay: ["paid", "due"] }, paid: { ship: "paid" } },
 * });
 *
 * const flow = await order().pay();
 * if (flow.status === "paid") flow.ship();
 * // @ts-expect-error: Property 'ship' does not exist on type ... "due"
 * flow.ship();
 * ```
 */
export function machine<
  Args extends unknown[],
  Class,
  const Table,
  Given = unknown,
  Problem = TableProblem<Class, Table, typeof notOnClass>,
>(
  Class: (new (...args: Args) => Class) | Inferring<Given>,
  table: ValidTable<Table, Problem>,
  ...nothing: UnlessFunction<Given>
): (...args: Args) => FirstSteps<Class, Table>;

/**
 * Makes a factory from a function that returns an object which keeps its own state in a field. The
 * factory takes the function's arguments.
 *
 * @param make - Any function that returns the object. The table may name its fields too.
 * @param table - The `field` that holds the state, the `start` state, and what `states` offer.
 * @throws `DefinitionError` for a bad table. It is the factory that throws for an unknown method.
 */
export function machine<
  Args extends unknown[],
  Class,
  const Table,
  Given = unknown,
  Problem = TableProblem<Class, Table, typeof notOnResult>,
>(
  make: ((...args: Args) => Class) | Inferring<Given>,
  table: ValidTable<Table, Problem>,
  ...nothing: IfFunction<Given>
): (...args: Args) => FirstSteps<Class, Table>;

export function machine(make: unknown, written: unknown): unknown {
  if (typeof make !== "function") refuse("machine needs a class first, or a function");
  const table = checkTable(written as MachineTable);
  const fromClass = isClass(make);
  for (const name of table.names) {
    if (fromClass && !(name in make.prototype)) refuse(notOnClass, name);
  }

  function factory(...args: unknown[]): object {
    const made: unknown = fromClass ? new make(...args) : (make as CallableFunction)(...args);
    const missing = missingIn(table, made);
    if (missing) refuse(missing === table.field ? unknownField : notOnResult, missing);
    checkState(table, made as Instance, table.start, "At the start");
    return stepOn(table, made as Instance);
  }
  return Object.defineProperty(factory, tableKey, { value: table });
}
