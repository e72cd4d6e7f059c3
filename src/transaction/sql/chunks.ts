import type { Row } from "../plan/row.js";
import type { Shape } from "../plan/shape.js";
import { type Stored, sizeOf } from "../plan/values.js";

/** Rows that share a statement. There is at least one. */
export type Chunk = [Row, ...Row[]];

export function byShape(rows: readonly Row[]): Iterable<Chunk> {
  const groups = new Map<Shape, Chunk>();
  for (const row of rows) {
    const group = groups.get(row.shape);
    if (group) group.push(row);
    else groups.set(row.shape, [row]);
  }
  return groups.values();
}

/** Cuts rows into chunks within both limits. A row that is too large by itself stands alone. */
export function* chunks(
  rows: readonly Row[],
  most: { rows: number; size: number },
  sizeOfRow: (row: Row) => number,
): Iterable<Chunk> {
  let chunk: Row[] = [];
  let total = 0;
  for (const row of rows) {
    const size = sizeOfRow(row);
    if (chunk.length > 0 && (chunk.length + 1 > most.rows || total + size > most.size)) {
      yield chunk as Chunk;
      chunk = [];
      total = 0;
    }
    chunk.push(row);
    total += size;
  }
  if (chunk.length > 0) yield chunk as Chunk;
}

export function totalSize(values: readonly Stored[]): number {
  let total = 0;
  for (const value of values) total += sizeOf(value);
  return total;
}
