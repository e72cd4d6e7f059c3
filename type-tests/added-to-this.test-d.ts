import { type Becomes, type Carried, fluent, type Next, type StepAfter, unwrap } from "stepchain";
import { expectAssignable, expectType } from "tsd";

declare const flag: boolean;
declare const list: string[];

// A column builder whose methods add to `this`, as Drizzle's do.
type Unique<This> = This & { kind: { unique: true } };
declare class Column<Data = string> {
  private id: number;
  kind: { data: Data };
  name(name: string): this;
  notNull(): this & { kind: { notNull: true } };
  unique(): Unique<this>;
  hint(): this & { kind: { hinted?: true } };
  default(value: Data): this & { kind: { default: "value" } };
  default(make: () => Data, lazy: true): this & { kind: { default: "function" } };
  check(): Promise<this & { kind: { checked: true } }>;
  maybe(): (this & { kind: { maybe: true } }) | undefined;
  as<Type>(): Becomes<this, this & { kind: { type: Type } }>;
  tag<Tag extends string>(tag: Tag): Next<this, { tag: Tag }>;
  once(): Omit<this, "once"> & { isOnce: true };
  array(): Omit<this, "kind"> & { kind: { data: Data[] } };
  hide(): Omit<this, "hide">;
  primary(this: { kind: { notNull: true } }): this;
  build(): this["kind"];
}
const order = "name (notNull | unique | default | check | maybe | as | tag | once | array | hide | primary)* build?";
const column = fluent(Column, order);
const named = column().name("a");

const full = named.notNull().tag("a").unique().default("a").as<"x" | "y">().notNull().build();
expectType<true>(full.notNull);
expectType<true>(full.unique);
expectType<"value">(full.default);
expectType<"x" | "y">(full.type);
expectType<string>(full.data);
expectType<"function">(named.default(() => "a", true).build().default);
expectType<true>((await named.notNull().check()).build().checked);
expectType<true>((await named.notNull().check()).build().notNull);
expectType<true | undefined>(named.maybe()?.build().maybe);
expectType<1>(named.as<1>().as<number>().unique().build().type);
expectType<true>(named.notNull().once().unique().$unwrap().isOnce);
expectType<{ data: string[] }>(named.array().$unwrap().kind);
expectType<typeof named>(named.hide());
expectAssignable<Column>(unwrap(named.notNull().once()));
// @ts-expect-error: Property 'notNull' does not exist
named.unique().build().notNull;

// The order is still checked, and a guard sees the addition.
// @ts-expect-error: Property 'name' does not exist on type 'Step<
named.notNull().name("b");
// @ts-expect-error: Property 'name' does not exist on type 'Step<
named.as<1>().name("b");
named.notNull().primary();
// @ts-expect-error: The 'this' context of type 'Step<
named.primary();

// A branch or a loop may not run.
const either = named.unique().$if(flag, (step) => step.notNull());
expectType<true>(either.tag("a").build().unique);
expectType<true>(either.notNull().build().notNull);
expectType<true>((await either.check()).build().checked);
expectType<true>(either.as<1>().$if(flag, (step) => step.default("a")).build().unique);
// @ts-expect-error: Property 'notNull' does not exist
either.build().notNull;
// @ts-expect-error: Property 'unique' does not exist
named.$each(list, (step) => step.unique()).build().unique;
expectType<true>(named.$each([1, 2], (step) => step.unique()).build().unique);
let reassigned = named;
if (flag) reassigned = reassigned.notNull();

// As a helper's parameter, on an immutable builder, in `always`, and with only optional members.
declare const required: StepAfter<typeof column, "name notNull">;
expectType<true>(required.build().notNull);
const last = fluent(Column, "name notNull", { immutable: true })().name("a").notNull();
expectType<true>(last.kind.notNull);
expectType<true>(last.unique().kind.unique);
expectType<true>(fluent(Column, "name build", { always: ["unique"] })().unique().name("a").build().unique);
expectType<true | undefined>(fluent(Column, "hint build")().hint().build().hinted);
export const generic = <Data>(value: Data): Data => column<Data>().name("a").notNull().default(value).build().data;

// By the class's name, and in the other forms that hold `this`.
declare class Index {
  private id: number;
  kind: object;
  unique(): Index & { isUnique: true };
  partial(): PartialIndex;
  same<Type>(type: Type): Becomes<this, this>;
  on<Kind>(kind: Kind): Becomes<this, Omit<this, "kind"> & { kind: Kind }>;
  get later(): Promise<Next<this>>;
  get sorted(): Becomes<this, this & { isSorted: true }>;
}
declare class PartialIndex extends Index { where: string }
const index = fluent(Index, "(unique | partial | same | on | later | sorted)*", { properties: ["later", "sorted"] })();
expectType<true>(index.unique().same(1).$unwrap().isUnique);
expectType<typeof index>(index.partial().same(1));
expectType<number>(index.same(1).on(1).$unwrap().kind);
expectType<true>((await (await index.sorted.sorted.later).later).$unwrap().isSorted);

// After `$dynamic()`, even the last call of an immutable order gives a step.
const dynamic = fluent(Column, "name hide", { immutable: true })().$dynamic();
expectType<typeof dynamic>(dynamic.name("a").hide());

// After a field is replaced, `Next`, `Becomes` and `Carried` still follow the chain.
declare class Field {
  private id: number;
  kind: string;
  name(name: string): this;
  numeric(): Omit<this, "kind"> & { kind: number };
  of<Kind>(kind: Kind): Becomes<this, Omit<this, "kind"> & { kind: Kind }>;
  tag<Tag extends string>(tag: Tag): Next<this, { tag: Tag }>;
  get marked(): Next<this, { tag: "marked" }>;
  hint(): this & { isHinted?: true };
  only(): Pick<this, "name" | "only">;
  round(this: { kind: number }): void;
  read(): Carried<this, "tag">;
}
const fieldOrder = "name (numeric | of | tag | marked | hint | only)* (round | read)?";
const field = fluent(Field, fieldOrder, { properties: ["kind", "marked"] })().name("a");
expectType<"a">(field.numeric().tag("a").read());
expectType<"a">(field.tag("a").of(1).read());
expectType<"marked">(field.numeric().marked.read());
expectType<"a">(field.$if(flag, (step) => step.numeric()).tag("a").read());
expectType<number>(field.numeric().kind);
expectType<Date>(field.of(1).of(new Date()).$unwrap().kind);
expectType<typeof field>(field.only());
field.numeric().round();
// @ts-expect-error: The 'this' context of type 'Step<
field.round();
// @ts-expect-error: Property 'name' does not exist on type 'Step<
field.of(1).of(true).name("b");
// @ts-expect-error: Property 'name' does not exist on type 'Step<
field.numeric().hint().name("b");

// In a generic function, where the type of a field is a type parameter.
declare class Table<Row> {
  row: Row;
  hide(): Omit<this, "hide">;
  frozen(): Readonly<this>;
  once(): Omit<this, "once"> & { first: Row };
  many(): Omit<this, "row"> & { row: Row[] };
  of<Other>(row: Other): Becomes<this, Omit<this, "row"> & { row: Other }>;
  tag<Tag>(tag: Tag): Next<this, { tag: Tag }>;
  tap(use: (table: this) => void): Omit<this, "tap">;
  parent?: this;
  read(): [Row, Carried<this, "tag">];
}
const table = fluent(Table, "(hide | frozen | once | many | of | tag | tap)* read?", { properties: ["row"] });
export function inGeneric<Row, Other>(other: Other) {
  const hidden: [Row, Date] = table<Row>().hide().frozen().tag(new Date()).read();
  const first: Row = table<Row>().once().tag(1).$unwrap().first;
  const many: Row[] = table<Row>().many().row;
  const tagged: [Row, Date] = table<Row>().many().tag(new Date()).read();
  const replaced: Other = table<Row>().of(1).of(other).row;
  const either: [Row, unknown] = table<Row>().$if(flag, (step) => step.many()).tap(() => {}).read();
  // @ts-expect-error: Type 'Other' is not assignable to type 'Row'
  const former: Row = table<Row>().of(other).row;
  return [hidden, first, many, tagged, replaced, either, former];
}
