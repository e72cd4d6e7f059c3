import type { unknownOption, unknownState, Worded } from "../order/problems.js";
import type {
  badField,
  brandedField,
  extraState,
  LooseTable,
  missingState,
  notATable,
  reserved,
  unknownField,
} from "./problems.js";
import type { MachineTable, State } from "./table.js";
import type {
  AllStates,
  FieldIn,
  Named,
  StartIn,
  StatesIn,
  Text,
  ValuesOf,
  ValuesOfEach,
} from "./table-types.js";

// What is wrong with a table's type, and what the editor offers inside it.
// The run-time twins are `checkTable` and `machine`.

/** A bad table is refused by asking for its problem in its place, which the compiler then prints. */
export type ValidTable<Table, Found> = [Found] extends [never] ? Table : NoInfer<Found>;

// The first problem, or `never`. `Unknown` is the problem for a name that the class lacks.
// The editor does this at each keystroke, so a culprit is looked for only once a test has failed.
// A name that is still being typed has the type `any`, which alone here fits `null`.
// biome-ignore format: one check a line
export type TableProblem<Class, Table, Unknown extends string> =
  unknown extends Table ? FirstHints<Class>
  : Table extends MachineTable
    ? [TargetsIn<Table>] extends [null] ? typeof notATable
    : true extends MayBeEmpty<Exclude<TargetsIn<Table>, State>> ? (IsWide<Members<TargetsIn<Table>>> extends true ? LooseTable : typeof notATable)
    : keyof Table extends keyof MachineTable ? WordsProblem<Class, Table, Unknown, Members<TargetsIn<Table>>>
    : Worded<typeof unknownOption, Exclude<keyof Table, keyof MachineTable>>
  : typeof notATable;

// For a generic class, the compiler first tries the call with nothing known of it.
// biome-ignore format: one check a line
type WordsProblem<Class, Table extends MachineTable, Unknown extends string, Used> =
  true extends IsWide<Table["field"]> | IsWide<keyof Table["states"]> | IsWide<Used> ? LooseTable
  : "*" extends AllStates<Table> ? Worded<typeof reserved, "*">
  : unknown extends Class ? (0 extends 1 & Class ? "The class must have a type, not 'any'" : never)
  : Table["field"] extends keyof Class ? FieldProblem<Class, Table, Unknown, Used, Class[Table["field"]]>
  : Worded<typeof unknownField, Table["field"]>;

// biome-ignore format: one check a line
type FieldProblem<Class, Table, Unknown extends string, Used, Values> =
  unknown extends Values ? Worded<typeof badField, FieldIn<Table>>
  : [Values] extends [State]
    ? AllStates<Table> extends Text<Values>
      ? [Missing<Values, AllStates<Table>>] extends [never] ? MoveProblem<Class, Table, Unknown, Used>
        : Worded<typeof missingState, Missing<Values, AllStates<Table>>>
      : [Values] extends [object] ? Worded<typeof brandedField, FieldIn<Table>>
      : Worded<typeof extraState, Exclude<AllStates<Table>, Text<Values>>>
  : Worded<typeof badField, FieldIn<Table>>;

// biome-ignore format: one check a line
type MoveProblem<Class, Table, Unknown extends string, Used> =
  Text<Used> extends AllStates<Table>
    ? [Extract<InEveryState<Table>, Named<Table>>] extends [never]
      ? Named<Table> extends keyof Class ? never
        : Worded<Unknown, Exclude<Named<Table>, keyof Class>>
      : Worded<typeof reserved, Extract<InEveryState<Table>, Named<Table>>>
    : Worded<typeof unknownState, Exclude<Text<Used>, AllStates<Table>>>;

type MayBeEmpty<Lists> = Lists extends { 0: unknown } ? false : true;

type Missing<Values, States> =
  Text<Values> extends States ? never : Exclude<Text<Listed<Values>>, States>;

type InEveryState<Table> = FieldIn<Table> | keyof typeof Object.prototype;

type TargetsIn<Table> = StartIn<Table> | ValuesOfEach<ValuesOfEach<StatesIn<Table>>>;

/** The states that targets name: Members<"a" | ["b", "c"] | "*"> -> "a" | "b" | "c" */
// biome-ignore format: one case a line
type Members<Targets> =
  Targets extends "*" ? never : Targets extends State ? Targets : Targets[number & keyof Targets];

/** Whether a type has `string` or `number`, and so any numeral as its text. */
type IsWide<Values> = `${number}` extends Text<Values> ? true : false;

/** The literals and the members of enums in a type. Only those make a key that `{}` lacks. */
// biome-ignore format: one case a line
type Listed<Values> =
  Values extends State ? (Record<never, never> extends Record<Values, never> ? never : Values) : never;

// The first branch is never taken. It is there for `Table` to be inferred from.
// biome-ignore format: one case a line
export type HintsWhileBad<Class, Table> =
  [Table] extends [never] ? Table : unknown extends Table ? FirstHints<Class> : Hints<Class, Table>;

// The editor first tries the call with `Table` unknown. Where that offers no string, it tries again.
interface FirstHints<Class> {
  field: FieldsOf<Class>;
  start: unknown;
  states: { [state: string]: { [Name in keyof Class]?: unknown } };
}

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
  ? AllStates<Table>
  : Text<Listed<ValuesOf<Class, Table>>>;

type FieldsOf<Class, Name extends keyof Class = keyof Class> = Name extends string
  ? Class[Name] extends State
    ? Name
    : never
  : never;

/** A factory whose table has an error. It allows anything, so that the error is not repeated. */
// biome-ignore lint/suspicious/noExplicitAny: only ever seen beside a compile error
export type AfterBadTable = (...args: any[]) => any;
