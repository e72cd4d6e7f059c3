import { badInput, describe } from "../errors.js";
import { refusedKey, refusedValue } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Target } from "../plan/shape.js";
import type { Coercion, Table } from "../sql/dialect.js";

/** The coercions of one target: for its key in order, and for the columns that have come up. */
interface Coercions {
  readonly keys: readonly (Coercion | undefined)[];
  readonly columns: Map<string, Coercion | undefined>;
}

/** Refuses a row whose object holds a column's value where it was not read, as in a getter. */
export function refuseHiddenColumns(rows: Rows, tableOf: (target: Target) => Table): void {
  for (const { index, source, names, role, columnOf } of rows.hidden) {
    const { target, columns } = rows.shapeAt(index);
    const table = tableOf(target);
    for (const given of names) {
      const name = columnOf(given);
      const column = name && table.settableColumn(name);
      if (!column) continue;
      const used = role === "key" ? target.keys : [...target.keys, ...columns];
      if (used.some((one) => table.settableColumn(one) === column)) continue;
      if (!hasValue(source, given)) continue;
      const fault = { ...rows.nameAt(index), column: given };
      throw badInput(
        `The column "${given}" of ${describe(fault)} would be left out, because the object has it as a getter of its class, ` +
          "or as another property that is not its own or not enumerable. Pass a plain object, or give rows() the option columns",
        fault,
      );
    }
  }
}

function hasValue(source: Record<string, unknown>, name: string): boolean {
  try {
    return source[name] !== undefined;
  } catch {
    return false; // An entity may throw for a field that was not loaded.
  }
}

/**
 * Adapts each value to its column, or refuses it by name. The rows given stay as they are, for
 * errors and for the next run, so the result is a copy if any value had to change.
 */
export function coerceValues(given: Rows, tableOf: (target: Target) => Table): Rows {
  const byTarget = new Map<Target, Coercions>();
  let rows = given;

  function coercionsOf(target: Target): Coercions {
    let coercions = byTarget.get(target);
    if (!coercions) {
      const keys = target.keys.map((name) => tableOf(target).coercion(name, "key"));
      coercions = { keys, columns: new Map() };
      byTarget.set(target, coercions);
    }
    return coercions;
  }

  function coerceCell(index: number, position: number, coercion: Coercion | undefined): void {
    if (!coercion) return;
    const cell = given.cellAt(index, position);
    try {
      const adapted = coercion(cell);
      if (Object.is(adapted, cell)) return;
      if (rows === given) rows = given.clone();
      rows.replaceCell(index, position, adapted);
    } catch (error) {
      const { target, givenColumns } = given.shapeAt(index);
      const { keys } = target.given;
      const fault = { ...given.nameAt(index), column: [...keys, ...givenColumns][position] };
      throw position < keys.length ? refusedKey(error, fault) : refusedValue(error, fault);
    }
  }

  for (let index = 0; index < given.length; index++) {
    const { target, columns: names } = given.shapeAt(index);
    const { keys, columns } = coercionsOf(target);
    for (let at = 0; at < keys.length; at++) coerceCell(index, at, keys[at]);
    for (let at = 0; at < names.length; at++) {
      const name = names[at] as string;
      if (!columns.has(name)) columns.set(name, tableOf(target).coercion(name, "value"));
      coerceCell(index, keys.length + at, columns.get(name));
    }
  }
  return rows;
}
