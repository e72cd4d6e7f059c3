import { type Becomes, fluent, type Next, type StepAfter, unwrap } from "stepchain";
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
