import type { unknownOption, unknownState, Worded } from "../order/problems.js";
import type {
  badField,
  extraState,
  LooseTable,
  missingState,
  notATable,
  reserved,
  unknownField,
} from "./problems.js";
import type { MachineTable, State } from "./table.js";
import type {
  AllMoves,
  FieldIn,
  IsListed,
  Named,
  StartIn,
  StatesIn,
  Text,
  ValuesOf,
} from "./table-types.js";

// What is wrong with a table's type, and what the editor offers inside it.
// The run-time twins are `checkTable` and `machine`.

/**
 * The type of the table's parameter. A bad table is refused by asking for its problem in its place,
 * which the compiler then prints. `Unknown` is the problem for a name that the class lacks.
 */
// biome-ignore format: one case a line
export type ValidTable<Class, Table, Unknown extends string, Found = NoInfer<Problem<Class, Table, Unknown>>> =
  unknown extends Table ? NoInfer<Hints<Class, Table>>
  : [Found] extends [never] ? Table | NoInfer<Hints<Class, Table>>
  : Found;

// The first problem, or `never`. A check runs only when those before it found nothing.
// For a generic class, the compiler first tries the call with nothing known of it.
// biome-ignore format: one check a line
type Problem<Class, Table, Unknown extends string> =
  [ShapeProblem<Table>] extends [never]
    ? 0 extends 1 & Class ? "The class must have a type, not 'any'"
    : unknown extends Class ? never
    : [FieldProblem<Class, FieldIn<Table>>] extends [never]
      ? [StateProblem<Listed<ValuesOf<Class, Table>>, ValuesOf<Class, Table>, keyof StatesIn<Table>>] extends [never]
        ? MoveProblem<Class, Table, Unknown>
        : StateProblem<Listed<ValuesOf<Class, Table>>, ValuesOf<Class, Table>, keyof StatesIn<Table>>
      : FieldProblem<Class, FieldIn<Table>>
    : ShapeProblem<Table>;

// A name that is still being typed has the type `any`, which alone here fits `null`.
// biome-ignore format: one check a line
type ShapeProblem<Table, Targets = StartIn<Table> | ValuesOfEach<AllMoves<Table>>> =
  [Targets] extends [null] ? typeof notATable
  : Table extends { field: string; start: unknown; states: object }
    ? [Exclude<keyof Table, keyof MachineTable>] extends [never]
      ? true extends IsNoRecord<Table["states"] | AllMoves<Table>> | IsNoTarget<Targets> ? typeof notATable
      : false extends IsListed<Table["field"] | keyof Table["states"] | Members<Targets>> ? LooseTable
      : "*" extends keyof Table["states"] ? Worded<typeof reserved, "*">
      : never
      : Worded<typeof unknownOption, Exclude<keyof Table, keyof MachineTable>>
    : typeof notATable;

type IsNoRecord<Value> = Value extends readonly unknown[] | State | boolean | null | undefined
  ? true
  : never;

// biome-ignore format: one case a line
type IsNoTarget<Target> =
  Target extends readonly [] ? true : Target extends State | readonly State[] ? never : true;

// biome-ignore format: one check a line
type FieldProblem<Class, Field> =
  Field extends keyof Class
    ? 0 extends 1 & Class[Field] ? Worded<typeof badField, Field>
    : [Class[Field]] extends [State] ? never
    : Worded<typeof badField, Field>
  : Worded<typeof unknownField, Field>;

// `Literals` are the values that the field's type lists. `Values` may also be `string` or `number`.
// biome-ignore format: one check a line
type StateProblem<Literals, Values, Keys, Extra = Exclude<Keys, Text<Values>>> =
  [Extra] extends [never] ? Worded<typeof missingState, Exclude<Text<Literals>, Keys>>
  : Worded<typeof extraState, Extra>;

// biome-ignore format: one check a line
type MoveProblem<
  Class, Table, Unknown extends string,
  Stray = Exclude<Text<Members<Exclude<StartIn<Table> | ValuesOfEach<AllMoves<Table>>, "*">>>, keyof StatesIn<Table>>,
  Kept = Named<Table> & (FieldIn<Table> | keyof typeof Object.prototype),
> =
  [Stray] extends [never]
    ? [Kept] extends [never] ? Worded<Unknown, Exclude<Named<Table>, keyof Class>>
      : Worded<typeof reserved, Kept>
    : Worded<typeof unknownState, Stray>;

type ValuesOfEach<Moves> = Moves extends unknown ? Moves[keyof Moves] : never;

/** Members<"a" | ["b", "c"]> -> "a" | "b" | "c" */
type Members<Targets> = Targets extends readonly unknown[] ? Targets[number] : Targets;

type Listed<Values> = Values extends unknown
  ? IsListed<Values> extends true
    ? Values
    : never
  : never;

// The first branch is never taken. It is there for `Table` to be inferred from.
export type HintsWhileBad<Class, Table> = [Table] extends [never] ? Table : Hints<Class, Table>;

interface Hints<Class, Table> {
  /** The public field or getter that holds the state. */
  field: FieldsOf<Class>;
  /** The state of a new instance: a state, a list of states, or `"*"` for any. */
  start: TargetHint<StateHint<Class, Table>>;
  /** For each state, the methods and getters that it offers, and the states that each may lead to. */
  states: { [Key in StateHint<Class, Table>]?: MoveHints<Class, Table> };
}

type MoveHints<Class, Table> = {
  [Name in keyof Class]?: TargetHint<StateHint<Class, Table>>;
};

type TargetHint<States> = States | "*" | readonly States[];

type StateHint<Class, Table> = [Listed<ValuesOf<Class, Table>>] extends [never]
  ? keyof StatesIn<Table> & string
  : Text<Listed<ValuesOf<Class, Table>>>;

type FieldsOf<Class, Name extends keyof Class = keyof Class> = Name extends string
  ? Class[Name] extends State
    ? Name
    : never
  : never;

/** A factory whose table has an error. It allows anything, so that the error is not repeated. */
// biome-ignore lint/suspicious/noExplicitAny: only ever seen beside a compile error
export type AfterBadTable = (...args: any[]) => any;
