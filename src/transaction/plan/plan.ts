import { badInput, describe, type Fault, messageOf, TransactionError } from "../errors.js";
import { HiddenNames } from "./hidden-names.js";
import { isIncrement } from "./increment.js";
import { isJson, tagOf } from "./json.js";
import type { Mapping, TableMapping } from "./mapping.js";
import { Rows } from "./rows.js";
import { type Path, Shape } from "./shape.js";
import {
  Addition,
  type Cell,
  Expression,
  type Objection,
  type Stored,
  stored,
  Unstorable,
} from "./values.js";

/** A table that the chain has chosen. */
interface Chosen {
  readonly name: string;
  readonly mapping: TableMapping;
  /** The database's name for each column that has been named. */
  readonly columns: Map<string, string>;
  readonly columnIfAny: (name: string) => string | undefined;
  /** The shapes with no column yet, by their key names. */
  readonly starts: Map<string, Shape>;
  lastStart?: Shape;
}

export const byId: readonly string[] = ["id"];

/** Checks the calls of a chain and records them as rows. A refused call records nothing. */
export class Plan {
  #tables = new Map<string, Chosen>();
  // The order of a chain puts `table` before every other call.
  #table!: Chosen;
  readonly #hiddenNames = new HiddenNames();

  constructor(
    private readonly objection: Objection,
    private readonly mapping: Mapping,
    readonly rows: Rows = new Rows(),
  ) {}

  get tableName(): string {
    return this.#table.name;
  }

  table(name: string): void {
    let table = this.#tables.get(name);
    if (!table) {
      const mapping = this.mapping(name, pathOf(name));
      table = {
        name,
        mapping,
        columns: new Map(),
        columnIfAny: lenientNames(mapping),
        starts: new Map(),
      };
      this.#tables.set(name, table);
    }
    this.#table = table;
  }

  row(key: unknown): void {
    if (!isRecord(key)) {
      this.rowOf({ id: key }, byId);
      return;
    }
    const names = Object.keys(key);
    this.rowOf(key, names);
    this.noteHidden(key, names.length, "key");
  }

  /**
   * Notes the properties of the last row's object that `Object.keys` leaves out. Only the database
   * can tell whether one of them is a column.
   */
  noteHidden(source: Record<string, unknown>, keyCount: number, role: "key" | "item"): void {
    const names = this.#hiddenNames.of(source, keyCount);
    if (names.length === 0) return;
    const { rows } = this;
    rows.hidden.push({
      index: rows.length - 1,
      source,
      role,
      names,
      columnOf: this.#table.columnIfAny,
    });
  }

  /** Adds a row whose key is these properties of an object. */
  rowOf(source: Record<string, unknown>, keys: readonly string[]): void {
    const start = this.#start(keys);
    const key = new Array<Stored>(keys.length);
    for (let at = 0; at < keys.length; at++) {
      const name = keys[at] as string;
      key[at] = this.#keyValue(name, source[name]);
    }
    this.rows.add(start, key, this.#table.mapping.encode && givenKey(source, keys, key));
  }

  column(name: string, value: unknown): void {
    const cell = this.#cell(name, value);
    if (this.#table.mapping.automatic && this.rows.lastShape.width === 0) {
      this.#columnName(name); // If it is refused, nothing may have been set.
      this.#setAutomatic();
    }
    this.#set(name, cell);
  }

  clone(): Plan {
    const copy = new Plan(this.objection, this.mapping, this.rows.clone());
    copy.#tables = this.#tables;
    copy.#table = this.#table;
    return copy;
  }

  /** They come first in a row, so that its own values replace them. */
  #setAutomatic(): void {
    const automatic = this.#table.mapping.automatic?.() ?? [];
    const cells = Array.from(
      automatic,
      ([name, value]) => [name, this.#cell(name, value)] as const,
    );
    for (const [name, cell] of cells) this.#set(name, cell);
  }

  #set(name: string, cell: Cell): void {
    const { lastShape } = this.rows;
    const known = lastShape.wider(name);
    if (known) {
      this.rows.set(known, lastShape.width, cell);
      return;
    }
    const column = this.#columnName(name);
    const index = lastShape.indexOf(column);
    // A column that is set again keeps its place, so the later value wins.
    if (index >= 0) this.rows.set(lastShape, index, cell);
    else this.rows.set(lastShape.addWider(name, column), lastShape.width, cell);
  }

  #cell(column: string, value: unknown): Cell {
    try {
      if (value instanceof Expression) return value;
      if (isIncrement(value))
        return new Addition(this.#encoded(column, value["~increment"], "amount"));
      const encoded = this.#encoded(column, value, "value");
      return encoded instanceof Expression ? encoded : stored(encoded, this.objection);
    } catch (error) {
      throw refusedValue(error, { ...this.rows.nameAt(this.rows.length - 1), column });
    }
  }

  #keyValue(column: string, value: unknown): Stored {
    try {
      if (value === null) throw new Unstorable("a null key matches no row");
      return stored(this.#encoded(column, value, "key"), this.objection);
    } catch (error) {
      throw refusedKey(error, { table: this.tableName, column });
    }
  }

  #encoded(column: string, value: unknown, role: "value" | "key" | "amount"): unknown {
    const { encode } = this.#table.mapping;
    return encode && value !== undefined ? encode(column, value, role) : value;
  }

  #start(keys: readonly string[]): Shape {
    const table = this.#table;
    if (!table.lastStart || !sameNames(table.lastStart.target.given.keys, keys)) {
      const id = JSON.stringify(keys);
      table.lastStart = table.starts.get(id) ?? this.#newStart(keys);
      table.starts.set(id, table.lastStart);
    }
    return table.lastStart;
  }

  #newStart(keys: readonly string[]): Shape {
    const { name: table, mapping } = this.#table;
    if (keys.length === 0) {
      const reason = "an empty object would match every row";
      throw badInput(`Bad key for ${describe({ table })}: ${reason}`, { table });
    }
    return new Shape({
      given: { table, keys },
      path: mapping.path,
      keys: keys.map((name) => this.#columnName(name)),
    });
  }

  #columnName(name: string): string {
    const { columns, mapping } = this.#table;
    let column = columns.get(name);
    if (column === undefined) {
      checkName(name, "column", { table: this.tableName });
      column = mapping.column(name);
      columns.set(name, column);
    }
    return column;
  }
}

/** Maps names that may be no column, each once: an ORM throws for those, which is slow. */
function lenientNames(mapping: TableMapping): Chosen["columnIfAny"] {
  const columns = new Map<string, string | undefined>();
  return (name) => {
    try {
      if (!columns.has(name)) columns.set(name, mapping.column(name));
    } catch {
      columns.set(name, undefined);
    }
    return columns.get(name);
  };
}

/** The key as the caller gave it, unless that is what is stored. */
function givenKey(
  source: Record<string, unknown>,
  names: readonly string[],
  key: Stored[],
): unknown[] | undefined {
  const given = names.map((name) => source[name]);
  return given.every((value, at) => value === key[at]) ? undefined : given;
}

export function refusedValue(error: unknown, fault: Fault): TransactionError {
  return refusal(`Cannot set "${fault.column}" in ${describe(fault)}`, error, fault);
}

export function refusedKey(error: unknown, fault: Fault): TransactionError {
  return refusal(`Bad key "${fault.column}" for ${describe(fault)}`, error, fault);
}

function refusal(start: string, error: unknown, fault: Fault): TransactionError {
  if (error instanceof TransactionError) return error;
  const cause = error instanceof Unstorable ? {} : { cause: error };
  return badInput(`${start}: ${messageOf(error)}`, { ...fault, ...cause });
}

/** An object with properties to read, and not a value such as a `Date`. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || isJson(value) || isIncrement(value))
    return false;
  return value.constructor === Object || tagOf(value) === "Object";
}

function pathOf(table: string): Path {
  checkName(table, "table", {});
  const dot = table.indexOf(".");
  const path: Path = dot < 0 ? [table] : [table.slice(0, dot), table.slice(dot + 1)];
  if (path.includes("")) throw badInput(`"${table}" lacks a name beside its dot`, { table });
  return path;
}

function sameNames(one: readonly string[], other: readonly string[]): boolean {
  return (
    one === other || (one.length === other.length && one.every((name, at) => name === other[at]))
  );
}

function checkName(name: unknown, kind: string, fault: Fault): void {
  if (typeof name !== "string") {
    throw badInput(
      `A ${kind} name must be a string, not ${name === null ? name : typeof name}`,
      fault,
    );
  }
  if (name === "" || /[\0\p{Surrogate}]/u.test(name)) {
    throw badInput(`${JSON.stringify(name)} cannot be the name of a ${kind}`, fault);
  }
}
