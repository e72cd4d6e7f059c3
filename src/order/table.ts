import { hasOwn } from "./has-own.js";
import { notAnOrder, refuse, unknownState, type Worded } from "./problems.js";
import type { OrderNode, StateTable } from "./tree.js";

// A state table. In types it is looked up directly. At run time each state becomes a rule.

// The states by name, with a key such as `1` spelt "1".
export type States<Table extends StateTable> = {
  [State in keyof Table["states"] as `${State & (string | number)}`]: Table["states"][State];
};

export type MovesFrom<Table extends StateTable, State> = States<Table>[State & keyof States<Table>];

// Every [method, target] in the given states' moves.
export type Arrows<Moves> = Moves extends unknown
  ? { [Method in keyof Moves]: [Method, Moves[Method]] }[keyof Moves]
  : never;

export type AllArrows<Table extends StateTable> = Arrows<Table["states"][keyof Table["states"]]>;

// Every state that the table refers to.
export type StatesUsed<Table extends StateTable> =
  | Table["start"]
  | (Table extends { end: readonly (infer State)[] } ? State : never)
  | AllArrows<Table>[1];

export type StateProblem<Table extends StateTable> = Worded<
  typeof unknownState,
  Exclude<StatesUsed<Table>, keyof States<Table>>
>;

export function rulesOfTable({ start, states, end = [] }: StateTable): Map<string, OrderNode> {
  // Refuses a state that the table lacks.
  const ruleOfState = (name: string): OrderNode =>
    hasOwn(states, name) ? { kind: "rule", name: `${name}` } : refuse(unknownState, name);
  const move = ([name, target]: [string, string]): OrderNode => ({
    kind: "sequence",
    parts: [{ kind: "call", name }, ruleOfState(target)],
  });
  for (const state of [start, end].flat()) ruleOfState(state);
  const rules = new Map<string, OrderNode>();
  for (const [state, moves] of Object.entries(states)) {
    if (Object(moves) !== moves) refuse(notAnOrder);
    rules.set(state, { kind: "choice", parts: Object.entries(moves).map(move) });
  }
  return rules;
}

/** The states in which a chain may end: those that are listed, or else those with no moves. */
export function endStates({ states, end }: StateTable): readonly string[] {
  if (end) return [end].flat();
  return Object.keys(states).filter((state) => Object.keys(states[state] ?? {}).length === 0);
}
