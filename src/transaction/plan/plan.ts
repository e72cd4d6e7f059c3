import { badInput, describe, type Fault } from "../errors.js";
import { isJson, tagOf } from "./json.js";
import { faultAt, Rows } from "./row.js";
import { type Naming, type Path, Shape } from "./shape.js";
import { type Objection, type Stored, stored, Unstorable } from "./values.js";

const byId = ["id"];

/** Checks the calls of a chain and records them as rows. A refused call records nothing. */
export class Plan {
  #table = "";
  #path: Path = [""];
  /** The shapes with no column yet, by table and key names. */
  #starts = new Map<string, Shape>();
  #lastStart: Shape | undefined;

  constructor(
    private readonly objection: Objection,
    private readonly naming: Naming | undefined,
    readonly rows: Rows = new Rows(),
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
    if (typeof key !== "object" || tagOf(key) !== "Object" || isJson(key as object)) {
      const id = this.#keyValue("id", key);
      this.rows.add(this.#start(byId), [id]);
      return;
    }
    const names = Object.keys(key as object);
    const values = names.map((name) =>
      this.#keyValue(name, (key as Record<string, unknown>)[name]),
    );
    this.rows.add(this.#start(names), values);
  }

  column(name: string, value: unknown): void {
    const { lastShape } = this.rows;
    const { shape, index } =
      lastShape.placements.get(name) ?? lastShape.place(name, this.#columnName(name));
    try {
      this.rows.set(shape, index, stored(value, this.objection));
    } catch (error) {
      if (!(error instanceof Unstorable)) throw error;
      const fault = { ...faultAt(this.rows.at(this.rows.length - 1)), column: name };
      throw badInput(`Cannot set "${name}" in ${describe(fault)}: ${error.message}`, fault);
    }
  }

  clone(): Plan {
    const copy = new Plan(this.objection, this.naming, this.rows.clone());
    copy.#table = this.#table;
    copy.#path = this.#path;
    copy.#starts = this.#starts;
    return copy;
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
    return last && sameNames(last.target.given.keys, names) ? last : this.#otherStart(names);
  }

  // Apart from `#start`, where its closure would cost every row an allocation.
  #otherStart(names: readonly string[]): Shape {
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
