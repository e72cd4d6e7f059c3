import { type Machine, machineFor, type State } from "../order/machine.js";
import type { Grammar } from "../order/tree.js";
import { remembered } from "./remembered.js";

/** A state of an order's machine, asked by name. One state is always the same object. */
export interface Place {
  readonly id: number;
  readonly isWhole: boolean;
  /** The place after a call, or `undefined` if it is not allowed. */
  after(call: string): Place | undefined;
  allowed(): string[];
}

let places = 0;

export function startOf(grammar: Grammar): Place {
  const machine: Machine = machineFor(grammar);
  const placeOf = remembered((state: State): Place => {
    const moves = new Map<string, Place | undefined>();
    const after = (call: string): Place | undefined => {
      if (!moves.has(call) && grammar.methods.includes(call)) {
        const next = machine.move(state, machine.names.indexOf(call));
        moves.set(call, next && placeOf(next));
      }
      return moves.get(call);
    };
    places += 1;
    const allowed = (): string[] => grammar.methods.filter(after);
    return { id: places, isWhole: machine.isWhole(state), after, allowed };
  });
  return placeOf(machine.start);
}

/** Knex has over fifty kinds of `where`. */
const mostCallsShown = 8;

/** "expected a() or b()", as an `OrderError` says it. The calls that lead to `wanted` come first. */
export function expectedAt(place: Place, wanted?: string): string {
  const allowed = place.allowed();
  if (allowed.length === 0) return "the chain has finished";
  const helps = (call: string): boolean => !!wanted && !!place.after(call)?.after(wanted);
  const calls = [...allowed.filter(helps), ...allowed.filter((call) => !helps(call))];
  const shown = calls.slice(0, mostCallsShown).map((call) => `${call}()`);
  if (calls.length > shown.length) shown.push(`${calls.length - shown.length} more`);
  return `expected ${shown.join(" or ")}`;
}
