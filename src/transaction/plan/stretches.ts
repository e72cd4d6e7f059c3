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

/** With fewer rows in a table, to read its catalog costs more than batches save. */
const fewestRowsInTable = 16;

/** With fewer rows, a batch's savepoint and locks cost more than it saves. */
const smallestBatch = 8;

const largestBatch = 2000;

/** A batch must save at least every other statement. */
const fewestRowsPerGroup = 2;

/** Cuts a plan into stretches. `execute`, `explain` and `toSQL` all follow this one account. */
export function* stretchesOf(rows: Rows, judgeOf: (target: Target) => Judge): Iterable<Stretch> {
  const tallies = talliesOf(rows);
  for (let start = 0; start < rows.length; ) {
    const { target } = rows.shapeAt(start);
    const stretch = stretchAt(rows, start, judgeOf(target), tallies.get(target) as Tally);
    yield stretch;
    start += stretch.length;
  }
}

const tooFew = `fewer than ${smallestBatch} rows`;
const reasons = {
  fewInTable: `there are fewer than ${fewestRowsInTable} rows`,
  few: `there are ${tooFew}`,
  interleaved: `the rows are interleaved with those of other tables or keys, ${tooFew} at a time`,
  interrupted: `${tooFew} come before one that cannot be batched`,
  repeated: `a key repeats after ${tooFew}`,
  unlike: "too few rows set the same columns to share a statement",
};

function stretchAt(rows: Rows, start: number, judge: Judge, tally: Tally): Stretch {
  const { target } = rows.shapeAt(start);
  const { obstacle } = judge.facts;
  if (obstacle) return { target, length: spanLength(rows, start, Infinity), reason: obstacle };

  if (tally.rows < fewestRowsInTable)
    return { target, length: spanLength(rows, start, Infinity), reason: reasons.fewInTable };

  const available = spanLength(rows, start, smallestBatch);
  const interleaved = judge.anyOrder ? reasons.interleaved : withRemedy(reasons.interleaved);
  const tooShort = tally.spans > 1 ? interleaved : reasons.few;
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

/** How the rows of one table and key lie in a plan. */
export interface Tally {
  rows: number;
  spans: number;
  longestSpan: number;
}

export function talliesOf(rows: Rows): Map<Target, Tally> {
  const tallies = new Map<Target, Tally>();
  for (const { target, length } of spansOf(rows)) {
    const tally = tallies.get(target) ?? { rows: 0, spans: 0, longestSpan: 0 };
    tally.rows += length;
    tally.spans++;
    tally.longestSpan = Math.max(tally.longestSpan, length);
    tallies.set(target, tally);
  }
  return tallies;
}

/** Whether a batch may form in call order. */
export function mayBeBatched({ rows, longestSpan }: Tally): boolean {
  return rows >= fewestRowsInTable && longestSpan >= smallestBatch;
}

/** Whether larger batches may form once the rows are brought together. */
export function isScattered({ rows, spans }: Tally): boolean {
  return rows >= fewestRowsInTable && spans > 1;
}

/**
 * The order that brings each table's rows together, for `batch: "any-order"`. They keep their order
 * within a table, where two of them may be the same row. Names that may mean one table count as one.
 * No row passes those of a view or the like, which may be rows of any other table.
 */
export function tableByTable(rows: Rows, ownsItsRows: (target: Target) => boolean): number[] {
  const lists: number[][] = [];
  const open = new Map<string, number[]>();
  for (const { target, start, length } of spansOf(rows)) {
    const name = (target.path[1] ?? target.path[0]).toLowerCase();
    const isBarrier = !ownsItsRows(target);
    if (isBarrier) open.clear();
    const indexes = open.get(name) ?? [];
    if (indexes.length === 0) lists.push(indexes);
    if (!isBarrier) open.set(name, indexes);
    for (let index = start; index < start + length; index++) indexes.push(index);
  }
  return lists.flat();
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
