import type { Join } from "stepchain";
import { expectAssignable, expectType } from "tsd";

declare function value<Type>(): Type;

// One interface for each step, referring to each other, generic in the row's type.
type Schema = { user: { name: string; age: number }; post: { title: string } };
interface TableStep {
  updateTable<Table extends keyof Schema>(table: Table): RowStep<Schema[Table]>;
}
interface RowStep<Row> {
  row(id: number): ColumnStep<Row>;
}
interface ColumnStep<Row> {
  column<Name extends keyof Row>(
    name: Name,
    value: Row[Name],
  ): Join<[ColumnStep<Row>, RowStep<Row>, TableStep, FinishStep]>;
}
interface FinishStep {
  getTransaction(): string[];
}

const afterColumn = value<TableStep>().updateTable("user").row(1).column("age", 3);
expectType<ColumnStep<Schema["user"]> & RowStep<Schema["user"]> & TableStep & FinishStep>(
  afterColumn,
);
expectType<string[]>(afterColumn.updateTable("post").row(2).column("title", "").getTransaction());
// @ts-expect-error: Property 'row' does not exist on type 'ColumnStep<
afterColumn.row(2).row(3);
// @ts-expect-error: '"title"' is not assignable
afterColumn.column("title", "");

// Members that agree, also when they are generic or lead back to the join.
interface Left<Item> {
  item: Item;
  next(): Join<[Left<Item>, Right<Item>]>;
}
interface Right<Item> {
  item: Item;
  next(): Join<[Left<Item>, Right<Item>]>;
}
expectType<number>(value<Left<number>>().next().next().item);
expectType<string>(value<Join<[{ id: string | number }, { id: string }]>>().id);
expectType<string>(value<Join<[{ id?: string }, { id: string }]>>().id);
expectType<FinishStep>(value<Join<readonly [FinishStep]>>());
expectAssignable<({ a: 1 } | { b: 2 }) & { c: 3 }>(value<Join<[{ a: 1 } | { b: 2 }, { c: 3 }]>>());

// @ts-expect-error: The parts disagree on the member foo
export type Results = Join<[{ foo(): string }, { foo(): number }]>;
// @ts-expect-error: The parts disagree on the member foo
export type Arguments = Join<[{ foo(a: string): void }, FinishStep, { foo(a: number): void }]>;
// @ts-expect-error: The parts disagree on the member kind
export type Literals = Join<[{ kind: "a"; same: 1 }, { kind: "b"; same: 1 }]>;
// @ts-expect-error: The parts disagree on the member id
export type Optionals = Join<[{ id?: string }, { id?: number }]>;
// @ts-expect-error: The parts disagree on the member b
export type InOneAlternative = Join<[{ a: 1 } | { b: 2 }, { b: 3 }]>;
// @ts-expect-error: The parts disagree on the member [symbol]
export type Symbols = Join<[{ [Symbol.toStringTag]: "a" }, { [Symbol.toStringTag]: "b" }]>;
// @ts-expect-error: Join takes a tuple
export type NoTuple = Join<FinishStep[]>;
// @ts-expect-error: 'string' is not assignable to type 'object'
export type NoObject = Join<[FinishStep, string]>;

interface Ping {
  foo(): string;
  // @ts-expect-error: The parts disagree on the member foo
  ping(): Join<[Ping, Pong]>;
}
interface Pong {
  foo(): number;
  pong(): Ping;
}

declare class One {
  private secret: string;
}
declare class Other {
  private secret: string;
}
// @ts-expect-error: The parts disagree on a private member
export type Privates = Join<[One, Other]>;
