import type { Rows } from "../plan/rows.js";
import type { Shape } from "../plan/shape.js";
import { Addition, Expression } from "../plan/values.js";
import type { Table } from "../sql/dialect.js";
import type { Statement } from "../sql/script.js";

/**
 * Makes the statements for single rows, and writes the SQL of each shape once. On SQLite, to write a
 * statement takes longer than to run it.
 */
export class RowUpdates {
  readonly #texts = new Map<Shape, string>();

  constructor(private readonly rows: Rows) {}

  at(index: number, table: Table): Statement {
    const { rows } = this;
    const shape = rows.shapeAt(index);
    const { width } = shape;
    const keyCount = shape.target.keys.length;
    // The values and then the key, where a row holds its key first.
    const parameters = new Array<unknown>(width + keyCount);
    for (let at = 0; at < parameters.length; at++) {
      const cell = rows.cellAt(index, at < width ? keyCount + at : at - width);
      const isSql = cell instanceof Addition || cell instanceof Expression;
      const parameter = isSql ? undefined : table.bareParameter(cell);
      if (parameter === undefined) return table.update(rows.at(index));
      parameters[at] = parameter;
    }

    let sql = this.#texts.get(shape);
    if (sql === undefined) {
      sql = table.update(rows.at(index)).sql;
      this.#texts.set(shape, sql);
    }
    return { sql, parameters };
  }
}
