import type { Row } from "../plan/rows.js";
import { Addition, type Cell, JsonText } from "../plan/values.js";

/** Rows that share a statement. There is at least one. */
export type Chunk = [Row, ...Row[]];

export interface Limits {
  readonly rows: number;
  readonly cells: number;
  readonly characters: number;
}

/** Cuts rows into chunks within the limits. A row that is too large by itself stands alone. */
export function* chunks(rows: readonly Row[], most: Limits): Iterable<Chunk> {
  let start = 0;
  let cells = 0;
  let characters = 0;
  for (let at = 0; at < rows.length; at++) {
    const { key, values } = rows[at] as Row;
    const ownCells = key.length + values.length;
    const ownCharacters = sizeOfAll(key) + sizeOfAll(values);
    const overflows = cells + ownCells > most.cells || characters + ownCharacters > most.characters;
    if (at > start && (overflows || at - start === most.rows)) {
      yield rows.slice(start, at) as Chunk;
      start = at;
      cells = 0;
      characters = 0;
    }
    cells += ownCells;
    characters += ownCharacters;
  }
  if (start < rows.length) yield rows.slice(start) as Chunk;
}

/** The rows with only their keys, for a statement that finds them. */
export function keysOnly(rows: readonly Row[]): Row[] {
  return rows.map(({ index, shape, key }) => ({ index, shape, key, values: [] }));
}

/** Quotes, a comma, and a row's number beside its value. */
const punctuation = 10;
const longestNumberOrDate = 32;

/** No fewer characters than the cells take in a statement. */
function sizeOfAll(cells: readonly Cell[]): number {
  let total = 0;
  for (const cell of cells) total += sizeOf(cell) + punctuation;
  return total;
}

function sizeOf(cell: Cell): number {
  if (typeof cell === "number") return longestNumberOrDate;
  if (typeof cell === "string") return cell.length;
  if (typeof cell === "bigint") return String(cell).length;
  if (cell instanceof JsonText) return cell.text.length;
  if (cell instanceof Addition) return cell.digits.length;
  if (cell instanceof Uint8Array) return cell.length * 2;
  return Array.isArray(cell) ? sizeOfAll(cell) : longestNumberOrDate;
}
