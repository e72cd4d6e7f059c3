import type { NamesIn } from "./rules.js";
import type { Arrows, MovesFrom, States } from "./table.js";
import type { StateTable } from "./tree.js";

// The calls that may still come, next or later.

// NamesLeftInText<"[a & b], <more>", { "<more>": "c+" }> -> "a" | "b" | "c"
export type NamesLeftInText<Rest, Bodies> = Exclude<
  Reachable<NamesInItems<Rest>, { [Rule in keyof Bodies]: NamesIn<Bodies[Rule]> }>,
  `<${string}`
>;

export type NamesLeftInTable<Table extends StateTable, State> = Arrows<
  MovesFrom<Table, Reachable<State, Targets<States<Table>>>>
>[0];

type Targets<ByState> = { [State in keyof ByState]: ByState[State][keyof ByState[State]] };

// biome-ignore format: one case a line
type NamesInItems<Rest, Found = never> =
  Rest extends `${infer Item}, ${infer Others}` ? NamesInItems<Others, Found | NamesInItem<Item>>
  : Found | NamesInItem<Rest>;

type NamesInItem<Item> = NamesIn<Item extends `[${infer Operands}]` ? Operands : Item>;

// Reachable<"a", { a: "b"; b: "c"; d: "a" }> -> "a" | "b" | "c"
// biome-ignore format: one case a line
type Reachable<Found, Edges, More = Edges[Found & keyof Edges]> =
  [More] extends [Found] ? Found : Reachable<Found | More, Edges>;
