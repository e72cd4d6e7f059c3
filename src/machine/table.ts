import { isObject } from "../fluent/members.js";
import { refuse, unknownOption, unknownState } from "../order/problems.js";
import { notATable, reserved } from "./problems.js";

// A machine's table at run time. The twins in types are in table-types.ts.

export type State = string | number;

/** A state, a list of states, or `"*"` for any. */
export type Target = State | readonly State[];

/** A table as its author writes it. */
export interface MachineTable {
  /** The public field or getter that holds the state. */
  readonly field: string;
  /** The state of a new instance: a state, a list of states, or `"*"` for any. */
  readonly start: Target;
  /** For each state, the methods and getters that it offers, and the states that each may lead to. */
  readonly states: { readonly [state: State]: { readonly [name: string]: Target } };
}

/**
 * A table that has been checked. Each state is spelt as text, and each target is a list. Other
 * copies of the package read it from a factory, so it may gain members, but lose none.
 */
export interface CheckedTable {
  readonly field: string;
  readonly start: readonly string[];
  readonly states: ReadonlyMap<string, Moves>;
  /** Every method and getter that it names. */
  readonly names: ReadonlySet<string | symbol>;
}

export type Moves = ReadonlyMap<string | symbol, readonly string[]>;

/** Where a factory keeps its table. Registered, so that every copy of the package shares it. */
export const tableKey: unique symbol = /* @__PURE__ */ Symbol.for("stepchain.table");

export function tableOf(factory: unknown): CheckedTable | undefined {
  return (factory as { [tableKey]?: CheckedTable } | undefined)?.[tableKey];
}

export function checkTable(table: MachineTable): CheckedTable {
  for (const [key] of entriesOf(table)) {
    if (!["field", "start", "states"].includes(key)) refuse(unknownOption, key);
  }
  const { field } = table;
  if (typeof field !== "string") refuse(notATable);
  const all = entriesOf(table.states).map(([state]) => state);
  // It would look like a state that stands for all the others.
  if (all.includes("*")) refuse(reserved, "*");

  function listOf(target: Target): string[] {
    if (target === "*") return all;
    const list = [target].flat();
    if (list.length === 0 || !list.every(isState)) refuse(notATable);
    return list.map(String).map((one) => (all.includes(one) ? one : refuse(unknownState, one)));
  }

  const names = new Set<string>();
  const states = new Map<string, Moves>();
  for (const [state, written] of entriesOf(table.states)) {
    const moves = new Map<string, string[]>();
    for (const [name, target] of entriesOf(written)) {
      // Every step has the field, and the members of `Object.prototype`.
      if (name === field || name in {}) refuse(reserved, name);
      moves.set(name, listOf(target));
      names.add(name);
    }
    states.set(state, moves);
  }
  return { field, start: listOf(table.start), states, names };
}

export function isState(value: unknown): value is State {
  return typeof value === "string" || typeof value === "number";
}

function entriesOf<Part extends object>(part: Part): [string, Part[keyof Part]][] {
  return isObject(part) && !Array.isArray(part) ? Object.entries(part) : refuse(notATable);
}
