/** A table's name, after its schema's if one was given. */
export type Path = readonly [table: string] | readonly [schema: string, table: string];

/** A table and the key columns that find its rows. */
export interface Target {
  /** The names as the caller gave them, for errors. */
  readonly given: { readonly table: string; readonly keys: readonly string[] };
  readonly path: Path;
  readonly keys: readonly string[];
}

/** A column that a row sets, after those of an earlier shape. */
interface Extension {
  readonly earlier: Shape;
  /** As the caller named it. */
  readonly given: string;
  readonly column: string;
}

/**
 * A target and the columns set. Rows that are alike share one, so it can stand for their SQL.
 * Sparse rows make a shape for nearly every cell, so a shape holds little until it is asked.
 */
export class Shape {
  /** The number of columns. */
  readonly width: number;
  readonly #extension: Extension | undefined;
  #columns: readonly string[] | undefined;
  /** The shapes with one more column. Most have just one, and need no map. */
  #firstWider: Shape | undefined;
  #otherWider: Map<string, Shape> | undefined;

  constructor(
    readonly target: Target,
    extension?: Extension,
  ) {
    this.#extension = extension;
    this.width = extension ? extension.earlier.width + 1 : 0;
  }

  get columns(): readonly string[] {
    this.#columns ??= this.#extensions().map(({ column }) => column);
    return this.#columns;
  }

  get givenColumns(): string[] {
    return this.#extensions().map(({ given }) => given);
  }

  /** The shape after one more column, if an earlier row has made it. */
  wider(given: string): Shape | undefined {
    const first = this.#firstWider;
    return first && first.#extension?.given === given ? first : this.#otherWider?.get(given);
  }

  addWider(given: string, column: string): Shape {
    const shape = new Shape(this.target, { earlier: this, given, column });
    if (!this.#firstWider) {
      this.#firstWider = shape;
    } else {
      this.#otherWider ??= new Map();
      this.#otherWider.set(given, shape);
    }
    return shape;
  }

  /** The column's place, or -1. */
  indexOf(column: string): number {
    for (let at = this.#extension; at; at = at.earlier.#extension) {
      if (at.column === column) return at.earlier.width;
    }
    return -1;
  }

  #extensions(): Extension[] {
    const all = new Array<Extension>(this.width);
    for (let at = this.#extension; at; at = at.earlier.#extension) all[at.earlier.width] = at;
    return all;
  }
}
