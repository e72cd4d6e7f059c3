import { groupsOf } from "../plan/groups.js";
import type { Judge } from "../plan/obstacles.js";
import type { Row } from "../plan/rows.js";
import type { Batch } from "../plan/stretches.js";
import type { Batching, Table } from "../sql/dialect.js";
import type { Script } from "../sql/script.js";
import { checkSignal } from "./failures.js";
import type { Signal } from "./options.js";

export interface BatchSettings {
  readonly table: Table;
  readonly batching: Batching;
  readonly judge: Judge;
  readonly skipsMissing: boolean;
  /** Whether the counts of the UPDATE statements may be short, so that the rows must be found first. */
  readonly countsFirst: boolean;
  readonly signal: Signal | undefined;
}

/** Gives the rows that matched nothing, or `undefined` unless each other key had a row to itself. */
export function* tryBatch(batch: Batch, settings: BatchSettings): Script<Row[] | undefined> {
  const { table, batching, judge, signal } = settings;
  let { groups } = batch;
  let missing: Row[] = [];

  if (mustLockFirst(batch, settings)) {
    const found = yield* positionsFound(batching, batch.rows);
    if (!found) return undefined;
    missing = batch.rows.filter((_, position) => !found.has(position));
    if (missing.length > 0 && !settings.skipsMissing) return undefined;
    if (missing.length > 0) {
      groups = groupsOf(
        batch.rows.filter((_, position) => found.has(position)),
        judge,
      );
    }
  }

  // These match nothing, but a bad value in one must still fail as it would alone.
  for (const row of missing.filter(({ values }) => values.length > 0)) {
    checkSignal(signal);
    const { matched } = yield table.update(row);
    if (matched > 0) return undefined;
  }

  for (const group of groups) {
    let matched = 0;
    for (const update of batching.updates(group, judge)) {
      checkSignal(signal);
      matched += (yield update).matched;
    }
    const isShort = matched < group.length && !settings.countsFirst;
    if (isShort || matched > group.length) return undefined;
  }
  return missing;
}

/**
 * Whether the UPDATE statements alone might lock the rows out of call order, or their counts hide a
 * bad key. With a unique key they cannot: two keys that share a row make the count short.
 */
function mustLockFirst({ target, rows, groups }: Batch, settings: BatchSettings): boolean {
  const { batching, judge, skipsMissing, countsFirst } = settings;
  const isOneGroup = groups[0]?.length === rows.length;
  if (skipsMissing || countsFirst || !isOneGroup || !judge.facts.isUnique(target.keys)) return true;
  return !batching.locksInOrder(rows, judge.facts);
}

/** The keys that match a row, or `undefined` if one matches two or two match one. */
function* positionsFound(
  batching: Batching,
  rows: readonly Row[],
): Script<Set<number> | undefined> {
  const matches = yield* batching.lock(rows);
  const positions = new Set(matches.map(({ position }) => position));
  const identities = new Set(matches.map(({ identity }) => identity));
  const arePaired = positions.size === matches.length && identities.size === matches.length;
  return arePaired ? positions : undefined;
}
