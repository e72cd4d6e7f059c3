import { refusedKey, refusedValue } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Target } from "../plan/shape.js";
import type { Fitting, Table } from "../sql/dialect.js";

/** The fittings of one target: for its key in order, and for the columns that have come up. */
interface Fittings {
  readonly keys: readonly (Fitting | undefined)[];
  readonly columns: Map<string, Fitting | undefined>;
}

/**
 * Adapts each value to its column, or refuses it by name. The rows given stay as they are, for
 * errors and for the next run, so the result is a copy if any value had to change.
 */
export function fitted(given: Rows, tableOf: (target: Target) => Table): Rows {
  const byTarget = new Map<Target, Fittings>();
  let rows = given;

  function fittingsOf(target: Target): Fittings {
    let fittings = byTarget.get(target);
    if (!fittings) {
      const keys = target.keys.map((name) => tableOf(target).fitting(name, "key"));
      fittings = { keys, columns: new Map() };
      byTarget.set(target, fittings);
    }
    return fittings;
  }

  function fitCell(index: number, position: number, fitting: Fitting | undefined): void {
    if (!fitting) return;
    const cell = given.cellAt(index, position);
    try {
      const adapted = fitting(cell);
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
    const { keys, columns } = fittingsOf(target);
    for (let at = 0; at < keys.length; at++) fitCell(index, at, keys[at]);
    for (let at = 0; at < names.length; at++) {
      const name = names[at] as string;
      if (!columns.has(name)) columns.set(name, tableOf(target).fitting(name, "value"));
      fitCell(index, keys.length + at, columns.get(name));
    }
  }
  return rows;
}
