import { badInput, describe, type Fault } from "../errors.js";
import { isJson, tagOf } from "./json.js";
import { faultAt, type Row } from "./row.js";
import { type Naming, type Path, Shape } from "./shape.js";
import { type Objection, type Stored, stored, Unstorable } from "./values.js";

const byId = ["id"];

/** Checks the calls of a chain and records them as rows. A refused call records nothing. */
export class Plan {
  #rows: Row[] = [];
  #table = "";
  #path: Path = [""];
  /** The shapes with no column yet, by table and key names. */
  #starts = new Map<string, Shape>();
  #lastStart: Shape | undefined;

  constructor(
    private readonly objection: Objection,
    private readonly naming: Naming | undefined,
  ) {}

  table(table: string): void {
    checkName(table, "table", {});
    const dot = table.indexOf(".");
    const path: Path = dot < 0 ? [table] : [table.slice(0, dot), table.slice(dot + 1)];
    if (path.includes("")) throw badInput(`"${table}" lacks a name beside its dot`, { table });
    this.#table = table;
    this.#path = path;
    this.#lastStart = undefined;
  }

  row(key: unknown): void {
    const named = typeof key === "object" && tagOf(key) === "Object" && !isJson(key as object);
    const names = named ? Object.keys(key as object) : byId;
    const values = names.map((name) =>
      this.#keyValue(name, named ? (key as Record<string, unknown>)[name] : key),
    );
    const shape = this.#start(names);
    // Rows tend to be alike, and an array that grows from empty takes room for 17 values.
    const room = new Array<Stored>(this.#rows.at(-1)?.shape.columns.length ?? 0);
    this.#trim();
    this.#rows.push({ shape, key: values, values: room });
  }

  column(name: string, value: unknown): void {
    const row = this.#rows[this.#rows.length - 1] as Row;
    const { shape, index } =
      row.shape.placements.get(name) ?? row.shape.place(name, this.#columnName(name));
    try {
      row.values[index] = stored(value, this.objection);
    } catch (error) {
      if (!(error instanceof Unstorable)) throw error;
      const fault = { ...faultAt(row), column: name };
      throw badInput(`Cannot set "${name}" in ${describe(fault)}: ${error.message}`, fault);
    }
    row.shape = shape;
  }

  finish(): readonly Row[] {
    this.#trim();
    return this.#rows;
  }

  clone(): Plan {
    const copy = new Plan(this.objection, this.naming);
    const last = this.#rows.length - 1;
    // Only the last row can still change.
    copy.#rows = this.#rows.map((row, at) =>
      at < last ? row : { ...row, values: [...row.values] },
    );
    copy.#table = this.#table;
    copy.#path = this.#path;
    copy.#starts = this.#starts;
    return copy;
  }

  /** Drops the room that the last row did not use. */
  #trim(): void {
    const row = this.#rows.at(-1);
    if (row && row.values.length > row.shape.columns.length) {
      row.values.length = row.shape.columns.length;
    }
  }

  #keyValue(column: string, value: unknown): Stored {
    try {
      if (value === null) throw new Unstorable("a null key matches no row");
      return stored(value, this.objection);
    } catch (error) {
      if (!(error instanceof Unstorable)) throw error;
      const fault = { table: this.#table, column };
      throw badInput(`Bad key "${column}" for ${describe(fault)}: ${error.message}`, fault);
    }
  }

  #start(names: readonly string[]): Shape {
    const last = this.#lastStart;
    if (last && sameNames(last.target.given.keys, names)) return last;

    const given = { table: this.#table, path: this.#path, keys: names };
    if (names.length === 0) {
      const fault = { table: this.#table };
      throw badInput(
        `Bad key for ${describe(fault)}: an empty object would match every row`,
        fault,
      );
    }
    const id = JSON.stringify([given.table, names]);
    let start = this.#starts.get(id);
    if (!start) {
      const path = this.naming?.table(given.path) ?? given.path;
      start = new Shape({ given, path, keys: names.map((name) => this.#columnName(name)) }, []);
      this.#starts.set(id, start);
    }
    this.#lastStart = start;
    return start;
  }

  #columnName(name: string): string {
    checkName(name, "column", { table: this.#table });
    return this.naming?.column(this.#path, name) ?? name;
  }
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
