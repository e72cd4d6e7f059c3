// A helper that takes any step on which it can page, and keeps that step's place and row type.
import { type Becomes, fluent } from "stepchain";

export class Query<Row> {
  constructor(private readonly rows: readonly Row[]) {}

  where(test: (row: Row) => boolean): Query<Row> {
    return new Query(this.rows.filter(test));
  }
  offset(count: number): Query<Row> {
    return new Query(this.rows.slice(count));
  }
  limit(count: number): Query<Row> {
    return new Query(this.rows.slice(0, count));
  }
  select<Picked>(pick: (row: Row) => Picked): Becomes<this, Query<Picked>> {
    return new Query(this.rows.map(pick));
  }
  run(): readonly Row[] {
    return this.rows;
  }
}

export const from = fluent(Query, "(where* & select? & (offset limit)?) run", { immutable: true });

/** It names only the calls that it makes. `Then` is the step that they lead to. */
export function page<Then>(
  query: { offset(count: number): { limit(count: number): Then } },
  number: number,
  size: number,
): Then {
  return query.offset((number - 1) * size).limit(size);
}
