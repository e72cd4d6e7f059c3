import { groupsOf } from "./groups.js";
import { type Judge, withRemedy } from "./obstacles.js";
import type { Row, Rows } from "./rows.js";
import type { Target } from "./shape.js";
import { isInteger, JsonText, type Stored } from "./values.js";

/** Consecutive rows of one table, and how they are sent. */
export type Stretch = Batch | OneByOne;

/** Rows that give the same result in any order, provided that each key finds a row of its own. */
export interface Batch {
  readonly target: Target;
  readonly length: number;
  readonly rows: readonly Row[];
  readonly groups: readonly (readonly Row[])[];
}

export interface OneByOne {
  readonly target: Target;
  readonly length: number;
  readonly reason: string;
}

/** Below this, reading the catalog and setting a savepoint cost more than a batch saves. */
export const smallestBatch = 8;

const largestBatch = 2000;

/** A batch must save at least every other statement. */
const fewestRowsPerGroup = 2;

/** Cuts a plan into stretches. `execute`, `explain` and `toSQL` all follow this one account. */
export function* stretchesOf(rows: Rows, judgeOf: (target: Target) => Judge): Iterable<Stretch> {
  const scattered = scatteredTargets(rows);
  for (let start = 0; start < rows.length; ) {
    const { target } = rows.shapeAt(start);
    const stretch = stretchAt(rows, start, judgeOf(target), scattered.has(target));
    yield stretch;
    start += stretch.length;
  }
}

const tooFew = `fewer than ${smallestBatch} rows`;
const reasons = {
  few: `there are ${tooFew}`,
  interleaved: /* @__PURE__ */ withRemedy(
    `the rows are interleaved with those of other tables or keys, ${tooFew} at a time`,
  ),
  interrupted: `${tooFew} come before one that cannot be batched`,
  repeated: `a key repeats after ${tooFew}`,
  unlike: "too few rows set the same columns to share a statement",
};

function stretchAt(rows: Rows, start: number, judge: Judge, isScattered: boolean): Stretch {
  const { target } = rows.shapeAt(start);
  const { obstacle } = judge.facts;
  if (obstacle) return { target, length: spanLength(rows, start, Infinity), reason: obstacle };

  const available = spanLength(rows, start, smallestBatch);
  const tooShort = isScattered ? reasons.interleaved : reasons.few;
  if (available < smallestBatch) return { target, length: available, reason: tooShort };

  const firstReason = judge.obstacleTo(rows.at(start));
  if (firstReason) {
    let end = start + 1;
    while (isOf(target, rows, end) && judge.obstacleTo(rows.at(end)) === firstReason) end++;
    return { target, length: end - start, reason: firstReason };
  }

  const { taken, stoppedBy } = batchableRows(rows, start, judge);
  const { length } = taken;
  if (length < smallestBatch) {
    return {
      target,
      length,
      reason: stoppedBy ?? tooShort,
    };
  }
  const groups = groupsOf(taken, judge);
  if (groups.length * fewestRowsPerGroup > length)
    return { target, length, reason: reasons.unlike };
  return { target, length, rows: taken, groups };
}

/** The rows from `start` that may form a batch, and what stopped it, unless they just ran out. */
function batchableRows(
  rows: Rows,
  start: number,
  judge: Judge,
): { taken: Row[]; stoppedBy?: string } {
  const { target } = rows.shapeAt(start);
  const taken: Row[] = [];
  const keys = new Set<string | number>();
  for (let index = start; isOf(target, rows, index); index++) {
    // A few rows left over join the batch before them.
    const isFull =
      taken.length === largestBatch && spanLength(rows, index, smallestBatch) === smallestBatch;
    if (isFull) break;
    const row = rows.at(index);
    if (judge.obstacleTo(row)) return { taken, stoppedBy: reasons.interrupted };
    const key = spelling(row.key);
    if (keys.has(key)) return { taken, stoppedBy: reasons.repeated };
    keys.add(key);
    taken.push(row);
  }
  return { taken };
}

function isOf(target: Target, rows: Rows, index: number): boolean {
  return index < rows.length && rows.shapeAt(index).target === target;
}

/** How many rows from `start` on have the same table and key columns. */
function spanLength(rows: Rows, start: number, most: number): number {
  const { target } = rows.shapeAt(start);
  const limit = Math.min(rows.length, start + most);
  let end = start + 1;
  while (end < limit && rows.shapeAt(end).target === target) end++;
  return end - start;
}

/** Each unbroken span of rows with the same table and key columns. */
export function* spansOf(rows: Rows): Iterable<{ target: Target; start: number; length: number }> {
  for (let start = 0; start < rows.length; ) {
    const length = spanLength(rows, start, Infinity);
    yield { target: rows.shapeAt(start).target, start, length };
    start += length;
  }
}

/** The targets whose rows come in several spans, and would be enough for a batch together. */
function scatteredTargets(rows: Rows): Set<Target> {
  const counts = new Map<Target, number>();
  const scattered = new Set<Target>();
  for (const { target, length } of spansOf(rows)) {
    const earlier = counts.get(target) ?? 0;
    counts.set(target, earlier + length);
    if (earlier > 0 && earlier + length >= smallestBatch) scattered.add(target);
  }
  return scattered;
}

/**
 * Brings each table's rows together, for `batch: "any-order"`. They keep their order within a
 * table, where two of them may be the same row. Names that may mean one table count as one.
 */
export function tableByTable(rows: Rows): Rows {
  const tables = new Map<string, number[]>();
  for (const { target, start, length } of spansOf(rows)) {
    const name = (target.path[1] ?? target.path[0]).toLowerCase();
    const indexes = tables.get(name) ?? [];
    for (let index = start; index < start + length; index++) indexes.push(index);
    tables.set(name, indexes);
  }
  return tables.size > 1 ? rows.select([...tables.values()].flat()) : rows;
}

// Two keys that are spelt alike by chance only end a batch early. Integers, which are most keys,
// need no string.
function spelling(value: Stored | readonly Stored[]): string | number {
  if (Array.isArray(value)) {
    return value.length === 1 ? spelling(value[0] as Stored) : value.map(spelling).join();
  }
  if (value instanceof Date) return value.getTime();
  if (value instanceof JsonText) return value.text;
  const number = isInteger(value as Stored) ? Number(value) : Number.NaN;
  return Number.isSafeInteger(number) ? number : String(value);
}
