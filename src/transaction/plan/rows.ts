import type { Fault } from "../errors.js";
import type { Shape } from "./shape.js";
import { type Cell, JsonText, type Stored } from "./values.js";

/** One row to update. The key and the values are in the order of the shape's names. */
export interface Row {
  /** Its place among the plan's rows. */
  readonly index: number;
  readonly shape: Shape;
  readonly key: readonly Stored[];
  readonly values: readonly Cell[];
}

/** Some rows, in flat lists. A row's key begins at its start in `cells`, and its values follow. */
interface Page {
  readonly shapes: Shape[];
  readonly starts: number[];
  readonly cells: Cell[];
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

  get lastShape(): Shape {
    return this.shapeAt(this.length - 1);
  }

  add(shape: Shape, key: readonly Stored[]): void {
    if (this.length === this.#pages.length * rowsInPage) {
      this.#pages.push({ shapes: [], starts: [], cells: [] });
    }
    const { shapes, starts, cells } = this.#pageOf(this.length);
    shapes.push(shape);
    starts.push(cells.length);
    for (const value of key) cells.push(value);
    this.length++;
  }

  /** Sets a value of the last row, which then has the given shape. */
  set(shape: Shape, column: number, value: Cell): void {
    const last = this.length - 1;
    this.#pageOf(last).shapes[last % rowsInPage] = shape;
    this.replaceCell(last, shape.target.keys.length + column, value);
  }

  /** A row's cells are its key and then its values. */
  cellAt(index: number, position: number): Cell {
    const { starts, cells } = this.#pageOf(index);
    return cells[(starts[index % rowsInPage] as number) + position] as Cell;
  }

  replaceCell(index: number, position: number, value: Cell): void {
    const { starts, cells } = this.#pageOf(index);
    cells[(starts[index % rowsInPage] as number) + position] = value;
  }

  at(index: number): Row {
    const { starts, cells } = this.#pageOf(index);
    const shape = this.shapeAt(index);
    const start = starts[index % rowsInPage] as number;
    const keyEnd = start + shape.target.keys.length;
    const values = cells.slice(keyEnd, keyEnd + shape.columns.length);
    return { index, shape, key: cells.slice(start, keyEnd) as Stored[], values };
  }

  shapeAt(index: number): Shape {
    return this.#pageOf(index).shapes[index % rowsInPage] as Shape;
  }

  /** Drops the rows from an index on. */
  truncate(length: number): void {
    if (length === this.length) return;
    const { shapes, starts, cells } = this.#pageOf(length);
    const kept = length % rowsInPage;
    cells.length = starts[kept] as number;
    shapes.length = kept;
    starts.length = kept;
    this.#pages.length = Math.ceil(length / rowsInPage);
    this.length = length;
  }

  /** A copy that has the rows at these indexes, in this order. */
  select(indexes: Iterable<number>): Rows {
    const copy = new Rows();
    for (const index of indexes) {
      const { shape, key, values } = this.at(index);
      copy.add(shape, key);
      for (const [column, value] of values.entries()) copy.set(shape, column, value);
    }
    return copy;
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

  #pageOf(index: number): Page {
    return this.#pages[Math.floor(index / rowsInPage)] as Page;
  }
}

/** A row's table and key, as the caller named them. */
export interface RowName extends Fault {
  table: string;
  key: Readonly<Record<string, unknown>>;
}

export function nameOf({ shape, key }: Row): RowName {
  const { table, keys } = shape.target.given;
  const plain = key.map((value) => (value instanceof JsonText ? value.text : value));
  return { table, key: Object.fromEntries(keys.map((name, at) => [name, plain[at]])) };
}
