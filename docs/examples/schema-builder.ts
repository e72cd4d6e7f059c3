// A table whose callbacks get a column builder that they must finish, and conditions that nest.
import { fluent, unwrap, type Whole } from "stepchain";

export class Condition {
  sql = "";

  is(test: string): this {
    this.sql += test;
    return this;
  }
  group(define: DefineCondition): this {
    this.sql += `(${unwrap(define(condition())).sql})`;
    return this;
  }
  and(): this {
    this.sql += " and ";
    return this;
  }
  or(): this {
    this.sql += " or ";
    return this;
  }
}

type DefineCondition = (start: ReturnType<typeof condition>) => Whole<Condition>;

export const condition = fluent(Condition, "(is | group) ((and | or) (is | group))*");

/** It is immutable, so its last call hands back the instance. `Whole` takes that too. */
export class Column {
  constructor(readonly sql: string) {}

  type(name: "integer" | "text"): Column {
    return new Column(`${this.sql} ${name}`);
  }
  notNull(): Column {
    return new Column(`${this.sql} not null`);
  }
  check(define: DefineCondition): Column {
    return new Column(`${this.sql} check (${unwrap(define(condition())).sql})`);
  }
}

export const column = fluent(Column, "type notNull? check?", { immutable: true });

export class Table {
  readonly #columns: Column[] = [];
  constructor(private readonly name: string) {}

  column(name: string, define: (start: ReturnType<typeof column>) => Whole<Column>): this {
    this.#columns.push(unwrap(define(column(name))));
    return this;
  }
  toSQL(): string {
    return `create table ${this.name} (${this.#columns.map(({ sql }) => sql).join(", ")})`;
  }
}

export const table = fluent(Table, "column+ toSQL");
