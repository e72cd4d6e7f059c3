import { badInput, describe, fieldOf } from "../errors.js";
import { byId, isRecord, type Plan } from "./plan.js";

interface Names {
  readonly key: readonly string[];
  readonly columns: readonly string[] | undefined;
}

/** Records a call of `rows`: a row for each item, or none if any is refused. */
export function addItems(plan: Plan, items: Iterable<unknown>, options: unknown = {}): void {
  const table = plan.tableName;
  const { key, columns } = namesIn(options, table);
  if (typeof items !== "object" || typeof items?.[Symbol.iterator] !== "function") {
    const advice = fieldOf(items, "then") ? ", not a promise: await it first" : "";
    throw badInput(`rows() needs an array or another iterable of objects${advice}`, { table });
  }

  function set(name: string, value: unknown): void {
    if (value !== undefined && !key.includes(name)) plan.column(name, value);
  }

  function setAll(item: Record<string, unknown>): void {
    let count = 0;
    // Unlike `Object.keys`, this makes no array for each item.
    for (const name in item) {
      if (!Object.hasOwn(item, name)) continue;
      set(name, item[name]);
      count++;
    }
    plan.noteHidden(item, count, "item");
  }

  const lengthBefore = plan.rows.length;
  try {
    for (const item of items) {
      checkItem(item, key, plan.rows.length - lengthBefore, table);
      plan.rowOf(item, key);
      if (columns) for (const name of columns) set(name, item[name]);
      else setAll(item);
    }
  } catch (error) {
    plan.rows.truncate(lengthBefore);
    throw error;
  }
}

function checkItem(
  item: unknown,
  key: readonly string[],
  index: number,
  table: string,
): asserts item is Record<string, unknown> {
  if (!isRecord(item)) {
    throw badInput(`The item at index ${index} for ${describe({ table })} is not an object`, {
      table,
    });
  }
  for (const column of key) {
    if (item[column] !== undefined && item[column] !== null) continue;
    const message = `The item at index ${index} for ${describe({ table })} lacks its key "${column}"`;
    throw badInput(message, { table, column });
  }
}

// A misspelt `columns` must not pass, because every property of an item would then be set.
function namesIn(options: unknown, table: string): Names {
  if (!isRecord(options)) throw badInput("The options of rows() must be an object", { table });
  const { key = byId, columns, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw badInput(`Unknown option "${unknown}" of rows(): expected key, columns`, { table });
  }
  for (const [option, name] of Object.entries({ key, columns })) {
    if (typeof name !== "string") continue;
    const advice = `write [${JSON.stringify(name)}]`;
    throw badInput(`The option "${option}" must be a list of column names: ${advice}`, { table });
  }
  if (!isNameList(key) || key.length === 0) {
    throw badInput('The option "key" must be a list of one or more column names', { table });
  }
  if (columns !== undefined && !isNameList(columns)) {
    throw badInput('The option "columns" must be a list of column names', { table });
  }
  return { key: [...new Set(key)], columns };
}

function isNameList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((name) => typeof name === "string");
}
