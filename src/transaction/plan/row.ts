import type { Fault } from "../errors.js";
import type { Shape } from "./shape.js";
import type { Stored } from "./values.js";

/** One `row` call with its `column` calls. The values are in the order of the shape's names. */
export interface Row {
  /** Its place among the plan's rows. */
  readonly index: number;
  readonly shape: Shape;
  readonly key: readonly Stored[];
  readonly values: readonly Stored[];
}

/** Some rows, in flat lists. A row's key begins at its start in `cells`, and its values follow. */
interface Page {
  readonly shapes: Shape[];
  readonly starts: number[];
  readonly cells: Stored[];
}

// Measured: smaller pages cost a long chain more collection, and larger ones slow a short chain.
const rowsInPage = 4096;

/**
 * The rows of a plan. An object and two arrays for each row would outlive several garbage
 * collections, and one long list would be copied each time it grew. Pages avoid both.
 */
export class Rows {
  length = 0;
  #pages: Page[] = [];

  /** How many cells of the last page are in use. */
  get #used(): number {
    if (this.length === 0) return 0;
    const last = this.length - 1;
    const { target, columns } = this.shapeAt(last);
    const start = this.#pageOf(last).starts[last % rowsInPage] as number;
    return start + target.keys.length + columns.length;
  }

  get lastShape(): Shape {
    return this.shapeAt(this.length - 1);
  }

  add(shape: Shape, key: readonly Stored[]): void {
    const row = this.length % rowsInPage;
    const start = row === 0 ? 0 : this.#used;
    if (row === 0) this.#addPage();
    const { shapes, starts, cells } = this.#pageOf(this.length++);
    shapes[row] = shape;
    starts[row] = start;
    for (let at = 0; at < key.length; at++) cells[start + at] = key[at] as Stored;
  }

  /** Sets a value of the last row, which then has the given shape. */
  set(shape: Shape, index: number, value: Stored): void {
    const { shapes, starts, cells } = this.#pageOf(this.length - 1);
    const row = (this.length - 1) % rowsInPage;
    shapes[row] = shape;
    cells[(starts[row] as number) + shape.target.keys.length + index] = value;
  }

  at(index: number): Row {
    const { starts, cells } = this.#pageOf(index);
    const shape = this.shapeAt(index);
    const start = starts[index % rowsInPage] as number;
    const keyEnd = start + shape.target.keys.length;
    const values = cells.slice(keyEnd, keyEnd + shape.columns.length);
    return { index, shape, key: cells.slice(start, keyEnd), values };
  }

  shapeAt(index: number): Shape {
    return this.#pageOf(index).shapes[index % rowsInPage] as Shape;
  }

  /** A row's values and then its key, each converted. Going through `at` slows SQLite by a tenth. */
  parametersAt(index: number, convert: (value: Stored) => unknown): unknown[] {
    const { starts, cells } = this.#pageOf(index);
    const { target, columns } = this.shapeAt(index);
    const start = starts[index % rowsInPage] as number;
    const parameters = new Array<unknown>(columns.length + target.keys.length);
    for (let at = 0; at < parameters.length; at++) {
      const cell = at < columns.length ? target.keys.length + at : at - columns.length;
      parameters[at] = convert(cells[start + cell] as Stored);
    }
    return parameters;
  }

  clone(): Rows {
    const copy = new Rows();
    copy.length = this.length;
    copy.#pages = this.#pages.map(({ shapes, starts, cells }) => ({
      shapes: shapes.slice(),
      starts: starts.slice(),
      cells: cells.slice(),
    }));
    return copy;
  }

  // The first page grows as it fills. Each later one starts at the size of the one before.
  #addPage(): void {
    const rows = this.length > 0 ? rowsInPage : 0;
    this.#pages.push({
      shapes: new Array(rows),
      starts: new Array(rows),
      cells: new Array(this.#used),
    });
  }

  #pageOf(index: number): Page {
    return this.#pages[Math.floor(index / rowsInPage)] as Page;
  }
}

export function faultAt({ shape, key }: Row): Fault {
  const { table, keys } = shape.target.given;
  return { table, key: Object.fromEntries(keys.map((name, index) => [name, key[index]])) };
}
