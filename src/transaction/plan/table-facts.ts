import { Addition, type Cell, Expression, type Stored } from "./values.js";

/** Reasons to send rows one by one, in words that `explain()` passes on. */
export interface Obstacles {
  /** Why a batch cannot be used. */
  readonly obstacle?: string | undefined;
  /** Why the order of rows may matter. `batch: "any-order"` overrules this. */
  readonly orderMatters?: string | undefined;
}

/** What a database's catalog says of a table, as far as batching depends on it. */
export interface TableFacts extends Obstacles {
  /** `undefined` for a column that the catalog does not show. */
  column(name: string): ColumnFacts | undefined;
  /** Whether no two rows can agree in all of these columns. */
  isUnique(names: readonly string[]): boolean;
  /** Whether a batch by a unique key looks its rows up in turn, rather than scan the table. */
  readonly isLookedUp: boolean;
  /** Whether its rows are also those of a parent table, as a partition's are. */
  readonly hasParent?: boolean;
}

/** Its obstacles apply to rows that set the column. */
export interface ColumnFacts extends Obstacles {
  /** As the catalog spells it. */
  readonly name: string;
  /** Whether setting it to what it holds is the same as leaving it alone. */
  readonly canKeep: boolean;
  /** Whether a batch finds the same rows for this key value as a statement of its own does. */
  canFind(value: Stored): boolean;
  /** How a batch carries this value, or `undefined` if a batch would store something else. */
  formOf(value: Stored): Form | undefined;
}

/** A column of one statement has one form. Only MySQL tells bytes and numbers from other values. */
export type Form = "value" | "bytes" | "number" | "addition" | "expression";

export function formOf(column: ColumnFacts, cell: Cell): Form | undefined {
  if (cell instanceof Addition) return "addition";
  return cell instanceof Expression ? "expression" : column.formOf(cell);
}

/** A table that nothing keeps from being batched. `toSQL()` assumes it, as it cannot ask. */
export function plainTable(formOf: ColumnFacts["formOf"] = () => "value"): TableFacts {
  return {
    column: (name) => ({ name, canKeep: true, canFind: () => true, formOf }),
    isUnique: () => true,
    isLookedUp: true,
  };
}

/** A table whose rows must run one by one. */
export function unbatchable(obstacle: string): TableFacts {
  return { ...plainTable(), obstacle };
}
