import ts from "typescript";
import { memoize } from "../memoize.js";
import { alternativesOf, propertyType } from "./typed-file.js";

// Reads a machine's table, and a step's state, back from its type. See `MachineParts` in src/machine.

/** What `machine` was given. Each state is spelt as text, and each target is a list. */
export interface Table {
  readonly field: string;
  readonly states: ReadonlyMap<string, ReadonlyMap<string, readonly string[]>>;
  /** Every method and getter that it names. */
  readonly names: ReadonlySet<string>;
}

export interface MachineSteps {
  readonly class: ts.Type;
  readonly table: Table;
  readonly states: readonly string[];
}

/** Nothing, unless the type is one or more steps of one machine. */
export function machineStepsOf(checker: ts.TypeChecker, type: ts.Type): MachineSteps | undefined {
  const steps = alternativesOf(type).map(readersFor(checker));
  const [first] = steps;
  if (!first || steps.some((step) => step?.table !== first.table)) return undefined;
  return { ...first, states: steps.flatMap((step) => step?.states ?? []) };
}

const readersFor = memoize((checker: ts.TypeChecker) => {
  const tableOf = memoize((type: ts.Type) => readTable(checker, type));
  return memoize((type: ts.Type): MachineSteps | undefined => {
    const parts = propertyType(checker, checker.getApparentType(type), "~machine");
    const [state, Class, written] = ["state", "class", "table"].map(
      (name) => parts && propertyType(checker, parts, name),
    );
    const table = written && tableOf(written);
    return state && Class && table && { class: Class, table, states: textsOf(checker, state) };
  });
});

function readTable(checker: ts.TypeChecker, type: ts.Type): Table | undefined {
  const [field, written] = ["field", "states"].map((name) => propertyType(checker, type, name));
  if (!field?.isStringLiteral() || !written) return undefined;
  const membersOf = (owner: ts.Type): [string, ts.Type][] =>
    owner.getProperties().map((member) => [member.name, checker.getTypeOfSymbol(member)]);
  const all = membersOf(written).map(([state]) => state);
  const movesOf = (moves: ts.Type): [string, string[]][] =>
    membersOf(moves).map(([name, target]) => {
      const texts = textsOf(checker, target);
      return [name, texts.includes("*") ? all : texts];
    });
  const states = new Map(
    membersOf(written).map(([state, moves]) => [state, new Map(movesOf(moves))]),
  );
  const names = new Set([...states.values()].flatMap((moves) => [...moves.keys()]));
  return { field: field.value, states, names };
}

/** The states in a literal type, or in a list of them. */
function textsOf(checker: ts.TypeChecker, type: ts.Type): string[] {
  const item = checker.isArrayLikeType(type) && type.getNumberIndexType();
  return alternativesOf(item || type).flatMap((one) =>
    one.flags & ts.TypeFlags.StringOrNumberLiteral ? [`${(one as ts.LiteralType).value}`] : [],
  );
}
