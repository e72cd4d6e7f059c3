import { type Becomes, type Carried, fluent, type Next, type NextCalls, type StepAfter, type WithClass } from "stepchain";
import { expectType } from "tsd";
import { type Case, type Expression, sqlCase } from "../docs/examples/sql-case.js";

declare const flag: boolean;
declare const numbers: number[];

// A generic helper keeps the result type.
type Branch<Result> = WithClass<StepAfter<typeof sqlCase, "when then">, Case<Result>>;
const orZero = <Result>(step: Branch<Result>) => step.else(0).end();
const orMaybe = <Result>(step: Branch<Result>) => step.when("b").then("maybe");

const yes = sqlCase().when("a").then("yes");
expectType<Expression<"yes" | 0>>(orZero(yes));
expectType<Expression<"yes" | "maybe" | 0>>(orZero(orMaybe(yes)));
expectType<Expression<"yes" | "maybe" | 0>>(orZero(yes.$if(flag, orMaybe)));
expectType<"when" | "else" | "end">("end" as NextCalls<Branch<string>>);
// @ts-expect-error: a call is missing
orZero(sqlCase().when("a"));

// A helper for one result type refuses another.
const texts = (step: Branch<string>) => step.end();
expectType<Expression<string | null>>(texts(yes));
// @ts-expect-error: Argument of type 'Step< ... Case<1, null> ... is not assignable to parameter of type 'Step<
texts(sqlCase().when("a").then(1));

// A loop that reassigns.
let graded: Branch<string | number> = yes;
for (const number of numbers) graded = graded.when(`score > ${number}`).then(number);
expectType<Expression<string | number | null>>(graded.end());
// @ts-expect-error: Case<string | number | true, null> ... is not assignable to type 'Step<
graded = graded.when("a").then(true);
export function withEach<Result>(start: Branch<Result>, values: Result[]): Expression<Result | null> {
  let step = start;
  for (const value of values) step = step.when("a").then(value);
  return step.end();
}

// Middleware keeps the context and adds to it, although the factory is not generic.
declare class Procedure<Context = object, Input = undefined> {
  private context: Context;
  use<Added>(add: (context: Context) => Added): Becomes<this, Procedure<Context & Added, Input>>;
  input<Parsed>(parse: (raw: unknown) => Parsed): Becomes<this, Procedure<Context, Parsed>>;
  query<Result>(run: (context: Context, input: Input) => Result): Result;
}
const procedure = fluent(() => new Procedure(), "use* input? query", { immutable: true });
type Open<Context> = WithClass<ReturnType<typeof procedure>, Procedure<Context>>;
const timed = <Context>(step: Open<Context>) => step.use(() => ({ ms: 5 }));
const admin = <Context extends { user: string }>(step: Open<Context>) =>
  step.$if(flag, (inner) => inner.use(() => ({}))).use(({ user }) => ({ isAdmin: user === "root" }));

const signedIn = procedure().use(() => ({ user: "ada", desk: 7 }));
expectType<[string, number, number, boolean, number]>(
  admin(timed(signedIn))
    .input(Number)
    .query(({ user, desk, ms, isAdmin }, input): [typeof user, typeof desk, typeof ms, typeof isAdmin, typeof input] =>
      [user, desk, ms, isAdmin, input]),
);
// @ts-expect-error: Property 'user' does not exist
timed(procedure()).query((context) => context.user);
// @ts-expect-error: Property 'user' is missing
admin(timed(procedure()));
// @ts-expect-error: too late
timed(signedIn.input(Number));

// The place in the order, the options and the carried types stay. So does each step of a union.
declare class Form<Row = unknown> {
  row: Row;
  note?: string;
  table<Name extends string>(name: Name): Next<this, { table: Name }>;
  set(row: Row): this;
  log(): this;
  save(): [Carried<this, "table">, Row];
}
const form = fluent(Form, "table set? save", { always: ["log"], properties: ["row", "note"] });
type OnUsers = StepAfter<typeof form, "table", { table: "users" }>;
declare const onUsers: WithClass<OnUsers, Form<number>>;
expectType<["users", number]>(onUsers.log().set(onUsers.row).save());
expectType<WithClass<OnUsers, Form<1>> | WithClass<StepAfter<typeof form, "table set">, Form<1>>>(
  {} as WithClass<OnUsers | StepAfter<typeof form, "table set">, Form<1>>,
);
declare const loose: WithClass<ReturnType<typeof onUsers.$dynamic<OnUsers>>, Form<string>>;
expectType<string>(loose.set("a").set("b").row);

// The step may be generic too.
const count = <Row>(step: WithClass<StepAfter<typeof form<Row>, "table">, Form<Row[]>>) => step.row.length;
expectType<number>(count(form<string[]>().table("a")));

type OfNumbers<Here extends OnUsers> = WithClass<Here, Form<number>>;
expectType<typeof onUsers>({} as OfNumbers<OnUsers>);

// Bad input.
// @ts-expect-error: Type 'Date' is missing the following properties ... when
export type OtherClass = WithClass<Branch<1>, Date>;
// @ts-expect-error: Type 'typeof Form' is missing the following properties
export type Constructor = WithClass<OnUsers, typeof Form>;
// @ts-expect-error: Property 'log' is missing
export type NoAlways = WithClass<OnUsers, Omit<Form, "log">>;
// @ts-expect-error: Property 'row' is missing
export type NoProperty = WithClass<OnUsers, Omit<Form, "row">>;
// @ts-expect-error: Types of property 'set' are incompatible
export type NoMethod = WithClass<OnUsers, Omit<Form, "set"> & { set: 1 }>;
// @ts-expect-error: Type 'unknown' does not satisfy the constraint
export type Unknown = WithClass<OnUsers, unknown>;
// @ts-expect-error: does not satisfy the constraint 'AnyStep<unknown>'
export type OfFactory = WithClass<typeof form, Form>;
// @ts-expect-error: 'Form<unknown>' ... 'AnyStep<unknown>'
export type OfInstance = WithClass<Form, Form>;
// biome-ignore lint/suspicious/noExplicitAny: the bad input
type Any = any;
type NoClass = "WithClass needs a class, not 'any', 'never' or a type parameter";
expectType<NoClass>({} as WithClass<OnUsers, Any>);
expectType<NoClass>({} as WithClass<OnUsers, never>);
expectType<"WithClass needs a step, not 'any' or 'never'">({} as WithClass<Any, Form>);
// @ts-expect-error: does not satisfy the constraint 'never'
export type OfNever = WithClass<never, Form>;
// @ts-expect-error: or a type parameter
export const onParameter = <Class extends Form>(step: WithClass<OnUsers, Class>) => step.save();
