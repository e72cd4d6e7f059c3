import type { Fault } from "../errors.js";
import type { Shape } from "./shape.js";
import type { Stored } from "./values.js";

/** One `row` call with its `column` calls. The values are in the order of the shape's names. */
export interface Row {
  readonly shape: Shape;
  readonly key: readonly Stored[];
  readonly values: readonly Stored[];
}

/**
 * The rows of a plan, in three flat lists. An object and two arrays for each row would outlive
 * several garbage collections, and copying them would be most of the cost of a chain.
 */
export class Rows {
  constructor(
    private readonly shapes: Shape[] = [],
    /** Where each row's key begins in `cells`. Its values follow. */
    private readonly starts: number[] = [],
    private readonly cells: Stored[] = [],
  ) {}

  get length(): number {
    return this.shapes.length;
  }

  get lastShape(): Shape {
    return this.shapes[this.length - 1] as Shape;
  }

  add(shape: Shape, key: readonly Stored[]): void {
    this.shapes.push(shape);
    this.starts.push(this.cells.length);
    for (const value of key) this.cells.push(value);
  }

  /** Sets a value of the last row, which then has the given shape. */
  set(shape: Shape, index: number, value: Stored): void {
    const last = this.length - 1;
    this.shapes[last] = shape;
    this.cells[(this.starts[last] as number) + shape.target.keys.length + index] = value;
  }

  at(index: number): Row {
    const shape = this.shapes[index] as Shape;
    const start = this.starts[index] as number;
    const keyEnd = start + shape.target.keys.length;
    const values = this.cells.slice(keyEnd, keyEnd + shape.columns.length);
    return { shape, key: this.cells.slice(start, keyEnd), values };
  }

  clone(): Rows {
    return new Rows([...this.shapes], [...this.starts], [...this.cells]);
  }
}

export function faultAt({ shape, key }: Row): Fault {
  const { table, keys } = shape.target.given;
  return { table, key: Object.fromEntries(keys.map((name, index) => [name, key[index]])) };
}
