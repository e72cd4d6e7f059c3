import type { Fault } from "../errors.js";
import type { Shape } from "./shape.js";
import { Addition, type Cell, JsonText, type Stored } from "./values.js";

/** One row to update. The key and the values are in the order of the shape's names. */
export interface Row {
  /** Its place among the plan's rows. */
  readonly index: number;
  readonly shape: Shape;
  readonly key: readonly Stored[];
  readonly values: readonly Cell[];
}

/** The properties that a row's object has, but does not list among its own. They were not read. */
export interface HiddenProperties {
  /** The row's. */
  readonly index: number;
  readonly source: Record<string, unknown>;
  /** Whether the object was given to `row` or to `rows`. */
  readonly role: "key" | "item";
  readonly names: readonly string[];
  /** The column that a name would stand for, unless the ORM has none. */
  columnOf(name: string): string | undefined;
}

/** Some rows, in flat lists. A row's key begins at its start in `cells`, and its values follow. */
interface Page {
  readonly shapes: Shape[];
  readonly starts: number[];
  readonly cells: Cell[];
}

// Measured: smaller pages cost a long chain more collection, and larger ones slow a short chain.
const pageBits = 10;
const rowsInPage = 2 ** pageBits;

/**
 * The rows of a plan. An object and two arrays for each row would outlive several garbage
 * collections, and one long list would be copied each time it grew. Pages avoid both.
 */
export class Rows {
  length = 0;
  /** Whether any cell may be an `Addition`. */
  hasAdditions = false;
  hidden: HiddenProperties[] = [];
  #pages: Page[] = [];
  /** By a row's index, its key as the caller gave it, if a driver encoded that as something else. */
  #givenKeys = new Map<number, readonly unknown[]>();

  get lastShape(): Shape {
    return this.shapeAt(this.length - 1);
  }

  add(shape: Shape, key: readonly Stored[], givenKey?: readonly unknown[]): void {
    if (givenKey) this.#givenKeys.set(this.length, givenKey);
    const row = this.length % rowsInPage;
    if (row === 0) this.#addPage();
    const start = row === 0 ? 0 : this.#endOfLastRow();
    const { shapes, starts, cells } = this.#pageOf(this.length);
    shapes[row] = shape;
    starts[row] = start;
    for (let at = 0; at < key.length; at++) cells[start + at] = key[at] as Stored;
    this.length++;
  }

  /** Sets a value of the last row, which then has the given shape. */
  set(shape: Shape, column: number, value: Cell): void {
    const { shapes, starts, cells } = this.#pageOf(this.length - 1);
    const row = (this.length - 1) % rowsInPage;
    if (value instanceof Addition) this.hasAdditions = true;
    shapes[row] = shape;
    cells[(starts[row] as number) + shape.target.keys.length + column] = value;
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
    const values = cells.slice(keyEnd, keyEnd + shape.width);
    return { index, shape, key: cells.slice(start, keyEnd) as Stored[], values };
  }

  shapeAt(index: number): Shape {
    return this.#pageOf(index).shapes[index % rowsInPage] as Shape;
  }

  nameAt(index: number): RowName {
    const { shape, key } = this.at(index);
    const { table, keys } = shape.target.given;
    const given =
      this.#givenKeys.get(index) ??
      key.map((value) => (value instanceof JsonText ? value.text : value));
    return { table, key: Object.fromEntries(keys.map((name, at) => [name, given[at]])) };
  }

  /** Drops the rows from an index on. */
  truncate(length: number): void {
    this.#pages.length = Math.ceil(length / rowsInPage);
    for (let index = length; index < this.length; index++) this.#givenKeys.delete(index);
    this.hidden = this.hidden.filter(({ index }) => index < length);
    this.length = length;
  }

  /** The keys and values of the rows at these indexes, in this order. */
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
    copy.hasAdditions = this.hasAdditions;
    copy.hidden = this.hidden.slice();
    copy.#givenKeys = new Map(this.#givenKeys);
    copy.#pages = this.#pages.map(({ shapes, starts, cells }) => ({
      shapes: shapes.slice(),
      starts: starts.slice(),
      cells: cells.slice(),
    }));
    return copy;
  }

  #endOfLastRow(): number {
    const last = this.length - 1;
    const { target, width } = this.shapeAt(last);
    const start = this.#pageOf(last).starts[last % rowsInPage] as number;
    return start + target.keys.length + width;
  }

  // The first page grows as it fills. Each later one starts at the size of the one before.
  #addPage(): void {
    const rows = this.length > 0 ? rowsInPage : 0;
    const cells = this.length > 0 ? this.#endOfLastRow() : 0;
    this.#pages.push({ shapes: new Array(rows), starts: new Array(rows), cells: new Array(cells) });
  }

  #pageOf(index: number): Page {
    return this.#pages[index >> pageBits] as Page;
  }
}

/** A row's table and key, as the caller named them. */
export interface RowName extends Fault {
  table: string;
  key: Readonly<Record<string, unknown>>;
}
