import { OrderError } from "../fluent/errors.js";
import { isFunction, isObject } from "../fluent/members.js";
import type { Instance, MethodName } from "../fluent/types.js";
import { DefinitionError, worded } from "../order/problems.js";
import { badField } from "./problems.js";
import { type CheckedTable, isState, type Moves } from "./table.js";

// Holds an instance against a table: which state it is in, and whether that is right.

/** The moves of the instance's state. Nothing if the table has no such state. */
export function movesOf({ field, states }: CheckedTable, instance: Instance): Moves | undefined {
  return states.get(String(instance[field]));
}

/**
 * The first of the field and the table's names that a value lacks. One that has them all can be put
 * under the table. The twin in types is `IsObject`, in results.ts.
 */
export function missingIn({ field, names }: CheckedTable, value: unknown): MethodName | undefined {
  if (!isObject(value) || !(field in value)) return field;
  for (const name of names) if (!(name in value)) return name;
  return undefined;
}

/** Throws unless the instance is in one of the states. `when` opens the message: "After pay()". */
export function checkState(
  { field }: CheckedTable,
  instance: Instance,
  expected: readonly string[],
  when: string,
  Failure: new (message: string) => Error = DefinitionError,
): void {
  const state = instance[field];
  if (!isState(state)) throw new Failure(`${worded(badField, field)}, not ${state}`);
  if (!expected.includes(`${state}`)) {
    throw new Failure(`${when}, ${field} is ${shown(state)}: expected ${expected.join(" or ")}`);
  }
}

/** The states that a member may lead to. It throws if the instance's state does not offer it. */
export function targetsOf(
  table: CheckedTable,
  instance: Instance,
  name: MethodName,
  verb: "call" | "read" | "assign",
): readonly string[] {
  const moves = movesOf(table, instance);
  const targets = moves?.get(name);
  if (targets) return targets;

  const allowed = [...(moves?.keys() ?? [])] as string[];
  const written = (one: string): string =>
    isFunction(descriptorOf(instance, one)?.value) ? `${one}()` : one;
  const cause = moves
    ? `expected ${allowed.map(written).join(" or ") || "no call"}`
    : "unknown state";
  const state = `${table.field} is ${shown(instance[table.field])}`;
  const call = name as string;
  throw new OrderError(call, allowed, `Cannot ${verb} ${written(call)} while ${state}: ${cause}`);
}

/** How an object has or inherits a member. It sets off no getter. */
export function descriptorOf(
  object: object | null,
  name: MethodName,
): PropertyDescriptor | undefined {
  if (!object) return undefined;
  return (
    Object.getOwnPropertyDescriptor(object, name) ??
    descriptorOf(Object.getPrototypeOf(object), name)
  );
}

function shown(state: unknown): unknown {
  return typeof state === "string" ? `"${state}"` : state;
}
