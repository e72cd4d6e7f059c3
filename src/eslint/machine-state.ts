import { memoize } from "./memoize.js";
import type { State } from "./state.js";
import type { Table } from "./types/machine-steps.js";

/** The states that a machine's object may be in. It allows the calls that all of them offer. */
export interface MachineState extends State {
  readonly table: Table;
  readonly values: readonly string[];
}

/** For one table, the same values always give the same object. */
export const statesOf = memoize((table: Table) => {
  const known = new Map<string, MachineState>();

  return function stateOf(given: readonly string[]): MachineState {
    const values = [...table.states.keys()].filter((value) => given.includes(value));
    const targetsOf = (value: string, call: string): readonly string[] | undefined =>
      table.states.get(value)?.get(call);
    const isOffered = (call: string): boolean => values.every((value) => targetsOf(value, call));
    const key = JSON.stringify(values);
    const state = known.get(key) ?? {
      id: known.size,
      table,
      values,
      isWhole: true,
      properties: [],
      allowed: () => [...table.names].filter(isOffered),
      after: (call) =>
        isOffered(call)
          ? stateOf(values.flatMap((value) => targetsOf(value, call) ?? []))
          : undefined,
    };
    known.set(key, state);
    return state;
  };
});
