import { isObject } from "../fluent/members.js";
import type { Instance } from "../fluent/types.js";
import { instanceBehind } from "../fluent/unwrap.js";
import type { AnyFunction } from "../step/class-members.js";
import { stepOn } from "./proxy.js";
import type { Resumable, Resumed } from "./queries.js";
import { checkState, missingIn } from "./states.js";
import { tableOf } from "./table.js";

/**
 * Puts an instance, or a step, under a machine's table in the state that it has. The result is a
 * union with a step for each state. Test the field to narrow it.
 *
 * @throws `TypeError` if the table has no such state, or if the object lacks the class's methods, as
 * a database's plain row does.
 *
 * @example
 * ```ts
 * import { machine, resume } from "stepchain";
 * declare class Door { state: "open" | "shut"; open(): this; shut(): this }
 * declare const stored: Door;
 *
 * const door = machine(Door, {
 *   field: "state",
 *   start: "shut",
 *   states: { shut: { open: "open" }, open: { shut: "shut" } },
 * });
 *
 * const step = resume(door, stored);
 * if (step.state === "open") step.shut();
 * ```
 */
export function resume<Factory extends AnyFunction, Given>(
  factory: Factory,
  object: Resumable<Factory, Given>,
): Resumed<Factory, Given> {
  const table = tableOf(factory);
  if (!table) throw new TypeError("resume takes the factory that machine returned");
  const instance = (instanceBehind(object) ?? object) as Instance;
  const missing = missingIn(table, instance);
  if (missing) {
    const what = isObject(instance) ? `an object with no '${String(missing)}'` : instance;
    throw new TypeError(`resume needs an instance, but got ${what}`);
  }
  checkState(table, instance, [...table.states.keys()], "In resume()", TypeError);
  return stepOn(table, instance) as Resumed<Factory, Given>;
}
