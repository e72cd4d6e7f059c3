import type { Row } from "../../plan/row.js";
import type { Shape, Target } from "../../plan/shape.js";
import type { Stored } from "../../plan/values.js";
import { byShape, type Chunk, chunks, totalSize } from "../chunks.js";
import type { Match } from "../dialect.js";
import { backticked } from "../names.js";
import type { Script, Statement } from "../script.js";
import { kindOf, parameter } from "./values.js";

// A batch is `SET column = CASE ... END`. A join on a derived table is a little faster, but that
// table's column types cut long values with no warning.

// The server tries a CASE's branches in turn, so the cost of a row grows with their number. Rows
// with small integer keys are sorted and found by halving, which allows larger statements.
const mostRows = 100;
const mostSortedRows = 500;
const mostBranches = 32;
const mostParameters = 65_535;

/** The smallest `max_allowed_packet` that a batch is sure to fit. */
export const packetNeeded = 2 ** 20;
// A character takes at most 3 bytes, escaped or not.
const mostCharacters = packetNeeded / 4;

export function update({ target, columns }: Shape): string {
  const set = columns.map((name) => `${backticked(name)} = ?`).join(", ");
  return `UPDATE ${backticked(...target.path)} SET ${set} WHERE ${equalsKey(target)}`;
}

export function* updates(window: readonly Row[]): Iterable<Statement> {
  for (const group of byShape(window)) {
    const { target, columns } = group[0].shape;
    const sorted = group.every(hasIntegerKey);
    if (sorted) group.sort((one, other) => Number(one.key[0]) - Number(other.key[0]));
    const halvings = (2 * columns.length) / mostBranches;
    const parametersOfRow = (target.keys.length + 1) * (columns.length + 1) + halvings;
    const rows = Math.min(sorted ? mostSortedRows : mostRows, mostParameters / parametersOfRow);
    const sizeOfKey = keySizer(target, columns.length + 1);
    const sizeOfRow = (row: Row): number => sizeOfKey(row) + totalSize(row.values);
    for (const alike of byKinds(group)) {
      for (const chunk of chunks(alike, { rows, size: mostCharacters }, sizeOfRow)) {
        yield batch(chunk, sorted);
      }
    }
  }
}

function batch(chunk: Chunk, sorted: boolean): Statement {
  const [{ shape, key, values }] = chunk;
  if (chunk.length === 1) {
    return { sql: update(shape), parameters: [...values, ...key].map(parameter) };
  }

  const { open, when, where } = finder(shape.target, chunk);
  const width = shape.target.keys.length;
  const keys: unknown[] = [];
  for (const row of chunk) for (const value of row.key) keys.push(parameter(value));
  const parameters: unknown[] = [];
  const isBelow = `${backticked(...shape.target.keys)} < ?`;

  /** The SQL that picks one column's value among some rows. Binds its parameters as it goes. */
  function choice(column: number, start: number, end: number): string {
    if (sorted && end - start > mostBranches) {
      const middle = (start + end) >> 1;
      parameters.push(keys[middle]);
      const [low, high] = [choice(column, start, middle), choice(column, middle, end)];
      return `CASE WHEN ${isBelow} THEN ${low} ELSE ${high} END`;
    }
    for (let at = start; at < end; at++) {
      for (let part = 0; part < width; part++) parameters.push(keys[at * width + part]);
      parameters.push(parameter((chunk[at] as Row).values[column] as Stored));
    }
    return `${open}${` ${when} THEN ?`.repeat(end - start)} END`;
  }

  const set = shape.columns.map(
    (name, at) => `${backticked(name)} = ${choice(at, 0, chunk.length)}`,
  );
  const sql = `UPDATE ${backticked(...shape.target.path)} SET ${set.join(", ")} WHERE ${where}`;
  return { sql, parameters: parameters.concat(keys) };
}

export function* matches(target: Target, window: readonly Row[]): Script<Match[]> {
  const found: Match[] = [];
  const identity = `CONCAT_WS(',', ${target.keys.map((name) => `HEX(${backticked(name)})`).join(", ")})`;
  let offset = 0;
  for (const chunk of chunks(
    window,
    { rows: mostRows, size: mostCharacters },
    keySizer(target, 3),
  )) {
    const { open, when, where } = finder(target, chunk);
    const branches = chunk.map((_, at) => `${when} THEN ${at}`);
    const keys = chunk.map(({ key }) => key.map(parameter));
    // FOR UPDATE reads the rows as the UPDATE will, and not from the transaction's snapshot.
    const { rows } = yield {
      sql:
        `SELECT ${open} ${branches.join(" ")} END AS earliest, ` +
        `${open} ${branches.reverse().join(" ")} END AS latest, ${identity} AS identity ` +
        `FROM ${backticked(...target.path)} WHERE ${where} FOR UPDATE`,
      parameters: [...keys, ...[...keys].reverse(), ...keys].flat(),
    };
    for (const { earliest, latest, identity } of rows) {
      const alone = earliest !== null && String(earliest) === String(latest);
      found.push({ position: alone ? offset + Number(earliest) : NaN, identity: String(identity) });
    }
    offset += chunk.length;
  }
  return found;
}

/**
 * The SQL that picks out a chunk's rows. `IN` and `CASE key` are quicker, but only for small
 * integers are they sure to compare as `=` does.
 */
function finder(target: Target, chunk: Chunk): { open: string; when: string; where: string } {
  if (chunk.every(hasIntegerKey)) {
    const key = backticked(...target.keys);
    return {
      open: `CASE ${key}`,
      when: "WHEN ?",
      where: `${key} IN (${"?, ".repeat(chunk.length - 1)}?)`,
    };
  }
  const test = equalsKey(target);
  return { open: "CASE", when: `WHEN ${test}`, where: chunk.map(() => test).join(" OR ") };
}

function hasIntegerKey({ key }: Row): boolean {
  return key.length === 1 && kindOf(key[0] as Stored) === "number";
}

function equalsKey({ keys }: Target): string {
  return keys.map((name) => `${backticked(name)} = ?`).join(" AND ");
}

function keySizer(target: Target, copies: number): (row: Row) => number {
  const text = ` WHEN ${equalsKey(target)} THEN ?`.length;
  return ({ key }) => copies * (text + totalSize(key));
}

/** A CASE converts its branches to one type, so only values of one kind may share it. */
function byKinds(rows: Chunk): Iterable<Row[]> {
  const groups = new Map<string, Row[]>();
  // A null takes the kind of the last value in its column, which keeps it with its neighbours.
  const kinds = rows[0].values.map((_, at) =>
    kindOf(rows.find(({ values }) => values[at] !== null)?.values[at] ?? null),
  );
  let group: Row[] | undefined;
  for (const row of rows) {
    for (let at = 0; at < kinds.length; at++) {
      const kind = kindOf(row.values[at] as Stored) ?? kinds[at];
      if (kind !== kinds[at]) group = undefined;
      kinds[at] = kind;
    }
    if (!group) {
      group = groups.get(kinds.join()) ?? [];
      groups.set(kinds.join(), group);
    }
    group.push(row);
  }
  return groups.values();
}
