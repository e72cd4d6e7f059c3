import type { Row, Rows } from "./row.js";
import type { Shape } from "./shape.js";
import { isInteger, type TableFacts } from "./table-facts.js";
import type { Stored } from "./values.js";

// A window is a stretch of rows that give the same result in any order, provided that each key
// finds a row of its own. Only a window is ever batched.

/** Below this, reading the catalog and setting a savepoint cost more than a batch saves. */
export const smallestBatch = 8;

const largestWindow = 2000;

/** The rows from `start` that form a window. It holds at least the first. */
export function windowAt(
  rows: Rows,
  start: number,
  facts: TableFacts,
  most: number = largestWindow,
): Row[] {
  const first = rows.at(start);
  const { target } = first.shape;
  const keyColumns = target.keys.map((name) => facts.column(name));
  const limit = Math.min(rows.length, start + most);
  const freeShapes = new Set<Shape>();
  const keys = new Set<string | number>();

  const window: Row[] = [];
  for (let index = start; index < limit; index++) {
    const row = rows.at(index);
    const { shape, key } = row;
    if (!freeShapes.has(shape)) {
      if (shape.target !== target || !isOrderFree(shape, facts)) break;
      freeShapes.add(shape);
    }
    if (!key.every((value, at) => keyColumns[at]?.canFind(value))) break;
    const repeated = keys.size === keys.add(spelling(key)).size;
    if (repeated) break;
    window.push(row);
  }
  return window.length > 0 ? window : [first];
}

/** Whether the catalog alone proves that no two keys share a row, and that no key has two. */
export function keysAreDistinct(window: readonly Row[], facts: TableFacts): boolean {
  const { keys } = (window[0] as Row).shape.target;
  return (
    facts.isUnique(keys) &&
    keys.every((name, index) => {
      const column = facts.column(name);
      return window.every(({ key }) => column?.isCanonical(key[index] as Stored));
    })
  );
}

function isOrderFree({ target, columns }: Shape, facts: TableFacts): boolean {
  // MySQL ignores the case of a column's name.
  const keys = target.keys.map((name) => name.toLowerCase());
  return columns.every(
    (name) => !keys.includes(name.toLowerCase()) && facts.column(name)?.orderFree,
  );
}

// Two keys that are spelt alike by chance only end a window early. Integers, which are most keys,
// need no string.
function spelling(value: Stored | readonly Stored[]): string | number {
  if (Array.isArray(value)) {
    return value.length === 1 ? spelling(value[0] as Stored) : value.map(spelling).join();
  }
  if (value instanceof Date) return value.getTime();
  const number = isInteger(value as Stored) ? Number(value) : Number.NaN;
  return Number.isSafeInteger(number) ? number : String(value);
}
