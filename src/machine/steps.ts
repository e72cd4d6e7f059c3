import type { InferringParts } from "../fluent/unwrap.js";
import type { Uninferred } from "../step/uninferred.js";
import type { LooseTable } from "./problems.js";
import type { StepMember } from "./results.js";
import type { State } from "./table.js";
import type {
  AllStates,
  ByText,
  FieldOf,
  KeysOf,
  StartIn,
  StatesIn,
  Text,
  ValuesByText,
} from "./table-types.js";
import type { Unnamed } from "./unnamed.js";

// Users' declarations spell out these two types, so their arguments are fixed.

/**
 * A machine's object in one state. Of the members that the table names, it has those that the state
 * offers.
 *
 * You read this type in hovers and errors. To write one, use `StepIn`.
 */
// biome-ignore format: one part a line
export type MachineStep<Now, Class, Table> =
  & InState<Now, Class, Table>
  & StateField<FieldOf<Class, Table>, Class, Now>
  & OfferedBy<(StatesIn<Table> & ByText)[Text<Now>], Class, Table>
  & Unnamed<Now, Class, Table>;

/**
 * A union with a `MachineStep` for each of some states.
 *
 * With `isolatedDeclarations`, it is the result of an exported factory. Elsewhere, use `StepIn`.
 *
 * @example
 * ```ts
 * import { type MachineSteps, machine } from "stepchain";
 * export declare class Job { state: "new" | "done"; run(): this }
 *
 * const table = { field: "state", start: "new", states: { new: { run: "done" }, done: {} } } as const;
 * export const job: () => MachineSteps<"new", Job, typeof table> = machine(Job, table);
 * ```
 */
// Only a union that is made by an index keeps its name, and so shows its states first in an error.
export type MachineSteps<States, Class, Table> = {
  [Now in States & State]: MachineStep<Now, Class, Table>;
}[States & State];

// The constraint `keyof Class` is what carries the author's JSDoc and go-to-definition across.
type StateField<Field extends keyof Class, Class, Now> = {
  readonly [Name in Field]: Class[Name] & Now;
};

type OfferedBy<Moves, Class, Table> = Offered<
  keyof Moves extends KeysOf<Class, Table> ? keyof Moves : never,
  Class,
  Table,
  Moves
>;

type Offered<Names extends keyof Class, Class, Table, Moves> = {
  [Name in Names]: StepMember<Class[Name], Class, Table, Moves[Name & keyof Moves]>;
};

/** The steps of a target. */
// biome-ignore format: one case a line
export type StepsAt<Target, Class, Table> =
  ValuesByText<Class, Table>[TextsIn<Target, Table>] extends infer States ? MachineSteps<States, Class, Table> : never;

// TextsIn<["a", 1], Table> -> "a" | "1"
// biome-ignore format: one case a line
type TextsIn<Target, Table> =
  Target extends "*" ? AllStates<Table>
  : Target extends State ? `${Target}`
  : Target extends readonly State[] ? `${Target[number]}`
  : never;

// A table of type `any` fits every parameter, so only the result can refuse it.
export type FirstSteps<Class, Table> = Uninferred<
  unknown extends Table ? LooseTable : StepsAt<StartIn<Table>, Class, Table>,
  Table
>;

/** Being protected keeps the member out of completions and `keyof`. */
declare class InState<Now, Class, Table> {
  protected readonly "~machine": MachineParts<Now, Class, Table>;
}

/** A step's type arguments, by name. Other copies of the package read them, and so does the linter. */
interface MachineParts<Now, Class, Table> {
  state: Now;
  class: Class;
  table: Table;
  maker: StepsMaker;
}

// The steps of two copies of the package do not fit each other. So `StepIn` has a factory's own copy
// make them: (StepsMaker & { target: "due"; class: Order; table: Table })["steps"]
interface StepsMaker {
  target: unknown;
  class: unknown;
  table: unknown;
  steps: StepsAt<this["target"], this["class"], this["table"]>;
}

/** The parts of each step in a union, and `never` for any other type. */
// biome-ignore format: one case a line
export type PartsIn<Steps> =
  Steps extends InferringParts<infer Parts, infer _> ? (unknown extends Parts ? never : Parts & ByText) : never;
