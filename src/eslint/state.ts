import { type Machine, type State as MachineState, machineFor } from "../order/machine.js";
import type { Grammar } from "../order/tree.js";
import { memoize } from "./memoize.js";

/** A state of an order's machine, asked by name. One state is always the same object. */
export interface State {
  readonly id: number;
  readonly isWhole: boolean;
  /** The state after a call, or `undefined` if it is not allowed. */
  after(call: string): State | undefined;
  allowed(): string[];
  /** The names that are read, not called. */
  readonly properties: readonly string[];
}

let states = 0;

export function startOf(grammar: Grammar): State {
  const machine: Machine = machineFor(grammar);
  const stateOf = memoize((state: MachineState): State => {
    const moves = new Map<string, State | undefined>();
    const after = (call: string): State | undefined => {
      if (!moves.has(call) && grammar.methods.includes(call)) {
        const next = machine.move(state, grammar.methods.indexOf(call));
        moves.set(call, next && stateOf(next));
      }
      return moves.get(call);
    };
    states += 1;
    const allowed = (): string[] => grammar.methods.filter(after);
    return {
      id: states,
      isWhole: machine.isWhole(state),
      after,
      allowed,
      properties: grammar.properties,
    };
  });
  return stateOf(machine.start);
}

/** Whether a call may be made any number of times and changes nothing, as `a` in `a* b`. */
export function leavesAsItIs(state: State, call: string): boolean {
  const next = state.after(call);
  if (!next || next.after(call) !== next) return false;
  return next.isWhole === state.isWhole && `${next.allowed()}` === `${state.allowed()}`;
}

/** Knex has over fifty kinds of `where`. */
const mostCallsShown = 8;

/** "expected a() or b()", as an `OrderError` says it. The calls that lead to `wanted` come first. */
export function expectedAt(state: State, wanted?: string): string {
  const allowed = state.allowed();
  if (allowed.length === 0) return "the chain has finished";
  const helps = (call: string): boolean => !!wanted && !!state.after(call)?.after(wanted);
  const calls = [...allowed.filter(helps), ...allowed.filter((call) => !helps(call))];
  const shown = calls
    .slice(0, mostCallsShown)
    .map((call) => (state.properties.includes(call) ? call : `${call}()`));
  if (calls.length > shown.length) shown.push(`${calls.length - shown.length} more`);
  return `expected ${shown.join(" or ")}`;
}
