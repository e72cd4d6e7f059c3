/** A table's name, after its schema's if one was given. */
export type Path = readonly [table: string] | readonly [schema: string, table: string];

/** A table and the key columns that find its rows. */
export interface Target {
  /** The names as the caller gave them, for errors. */
  readonly given: { readonly table: string; readonly keys: readonly string[] };
  readonly path: Path;
  readonly keys: readonly string[];
}

/** Where the next value goes, and the shape of the row once it is there. */
interface Placement {
  readonly shape: Shape;
  readonly index: number;
}

/** A target and the columns set. Rows that are alike share one, so it can stand for their SQL. */
export class Shape {
  /** By the name that the caller gave. */
  readonly placements = new Map<string, Placement>();

  constructor(
    readonly target: Target,
    readonly columns: readonly string[] = [],
    /** The columns as the caller named them, for errors. */
    readonly givenColumns: readonly string[] = [],
  ) {}

  /** A column that is set again keeps its place, so the later value wins. */
  place(given: string, column: string): Placement {
    const index = this.columns.indexOf(column);
    const placement = index < 0 ? this.#extended(given, column) : { shape: this, index };
    this.placements.set(given, placement);
    return placement;
  }

  #extended(given: string, column: string): Placement {
    const shape = new Shape(this.target, [...this.columns, column], [...this.givenColumns, given]);
    return { shape, index: this.columns.length };
  }
}
