import type { Judge } from "./obstacles.js";
import type { Row } from "./rows.js";
import { type ColumnFacts, type Form, formOf } from "./table-facts.js";
import type { Cell, Expression } from "./values.js";

// The rows of a batch that can share a statement are a group. They need not set the same columns:
// the statement sets every column that any of them does, and the others keep the value they have.

/** One column of a statement. */
export interface Assignment {
  readonly name: string;
  readonly form: Form;
  /** One for each row, and `undefined` where the row keeps its value. */
  readonly cells: (Cell | undefined)[];
}

/** Each group is in call order. A row that sets nothing is in none. */
export function groupsOf(rows: readonly Row[], judge: Judge): Row[][] {
  /** The one form in which a column may be set by only some rows of a group. */
  const optionalForms = new Map<string, Form>();

  function isOptional({ name, canKeep }: ColumnFacts, form: Form): boolean {
    if (!canKeep || (form !== "value" && form !== "addition")) return false;
    if (!optionalForms.has(name)) optionalForms.set(name, form);
    return optionalForms.get(name) === form;
  }

  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    if (row.values.length === 0) continue;
    const columns = judge.columnsOf(row.shape);
    const mustShare: string[] = [];
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at] as ColumnFacts;
      const cell = row.values[at] as Cell;
      const form = formOf(column, cell) as Form;
      if (isOptional(column, form)) continue;
      const how = form === "expression" ? (cell as Expression).sql : form;
      mustShare.push(JSON.stringify([column.name, how]));
    }
    const id = mustShare.length === 0 ? "" : mustShare.sort().join();
    const group = groups.get(id);
    if (group) group.push(row);
    else groups.set(id, [row]);
  }
  return [...groups.values()];
}

/** Turns some rows of one group into columns. */
export function assignmentsOf(rows: readonly Row[], judge: Judge): Assignment[] {
  const assignments = new Map<string, Assignment>();
  rows.forEach(({ shape, values }, position) => {
    const columns = judge.columnsOf(shape);
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at] as ColumnFacts;
      const cell = values[at] as Cell;
      let assignment = assignments.get(column.name);
      if (!assignment) {
        const cells = new Array<Cell | undefined>(rows.length).fill(undefined);
        assignment = { name: column.name, form: formOf(column, cell) as Form, cells };
        assignments.set(column.name, assignment);
      }
      assignment.cells[position] = cell;
    }
  });
  return [...assignments.values()];
}
