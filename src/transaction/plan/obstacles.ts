import type { Row } from "./rows.js";
import type { Shape } from "./shape.js";
import { type ColumnFacts, formOf, type Obstacles, type TableFacts } from "./table-facts.js";
import { type Cell, Expression, type Stored } from "./values.js";

/** The catalog's facts for the names of a shape. */
interface ShapeFacts {
  readonly obstacle: string | undefined;
  readonly keys: readonly ColumnFacts[];
  readonly columns: readonly ColumnFacts[];
  /** For each column, its place in the key, or -1. */
  readonly placesInKey: readonly number[];
}

/** Judges which rows of one table may join a batch. */
export class Judge {
  readonly #shapes = new Map<Shape, ShapeFacts>();
  readonly #columns = new Map<string, ColumnFacts | undefined>();

  constructor(
    readonly facts: TableFacts,
    readonly anyOrder: boolean,
  ) {}

  /** The facts of the columns that a row sets. The row must have no obstacle. */
  columnsOf(shape: Shape): readonly ColumnFacts[] {
    return this.#factsOf(shape).columns;
  }

  /** Why the row needs a statement of its own, if it does. */
  obstacleTo({ shape, key, values }: Row): string | undefined {
    const { obstacle, keys, columns, placesInKey } = this.#factsOf(shape);
    if (obstacle) return obstacle;

    for (let at = 0; at < keys.length; at++) {
      const column = keys[at] as ColumnFacts;
      if (column.canFind(key[at] as Stored)) continue;
      return `a batch cannot find rows by the key column "${column.name}" with such a value`;
    }
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at] as ColumnFacts;
      const value = values[at] as Cell;
      const placeInKey = placesInKey[at] as number;
      if (placeInKey >= 0 && value !== key[placeInKey]) {
        return `the rows change their key column "${column.name}"`;
      }
      if (value instanceof Expression && value.readsNewValues) {
        return `the column "${column.name}" is set by SQL that reads another of the row's new values`;
      }
      if (value instanceof Expression && !this.anyOrder) {
        return withRemedy(`the column "${column.name}" is set by SQL, which may read other rows`);
      }
      if (!formOf(column, value)) {
        return `a batch cannot carry such a value to the column "${column.name}"`;
      }
    }
    return undefined;
  }

  #factsOf(shape: Shape): ShapeFacts {
    let facts = this.#shapes.get(shape);
    if (!facts) {
      facts = this.#lookUp(shape);
      this.#shapes.set(shape, facts);
    }
    return facts;
  }

  #lookUp(shape: Shape): ShapeFacts {
    const { facts } = this;
    const refused = (obstacle: string): ShapeFacts => ({
      obstacle,
      keys: [],
      columns: [],
      placesInKey: [],
    });
    const ofTable = this.#reasonIn(facts);
    if (ofTable) return refused(ofTable);

    const keys = shape.target.keys.map((name) => this.#column(name));
    const columns = shape.columns.map((name) => this.#column(name));
    if (!allKnown(keys) || !allKnown(columns)) {
      const unknown = [...shape.target.keys, ...shape.columns].find((name) => !facts.column(name));
      return refused(`the catalog shows no column "${unknown}"`);
    }
    if (columns.some((column, at) => columns.indexOf(column) < at)) {
      return refused("the rows set one column under two spellings of its name");
    }

    // A key column that is set to the row's own key does not change, so it may be unique.
    const placesInKey = columns.map(({ name }) => keys.findIndex((key) => key.name === name));
    const reasons = columns.map((column, at) =>
      placesInKey[at] === -1 ? this.#reasonIn(column) : column.obstacle,
    );
    return { obstacle: reasons.find(Boolean), keys, columns, placesInKey };
  }

  #column(name: string): ColumnFacts | undefined {
    if (!this.#columns.has(name)) this.#columns.set(name, this.facts.column(name));
    return this.#columns.get(name);
  }

  #reasonIn({ obstacle, orderMatters }: Obstacles): string | undefined {
    if (obstacle || !orderMatters || this.anyOrder) return obstacle;
    return withRemedy(orderMatters);
  }
}

function allKnown(columns: (ColumnFacts | undefined)[]): columns is ColumnFacts[] {
  return !columns.includes(undefined);
}

export function withRemedy(reason: string): string {
  return `${reason}. If the order of rows does not matter, pass batch: "any-order"`;
}
