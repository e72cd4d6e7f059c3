import { type Carried, fluent, type Next, type NextCalls, type StepAfter, unwrap, type Whole } from "stepchain";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

declare const flag: boolean;

// A callback whose parameter is `this` gets the instance, on which `Next` gives no step.
declare class Query {
  size: number;
  from<Table extends string>(table: Table): Next<this, { table: Table }>;
  where(table: Carried<this, "table">): Next<this>;
  group(use: (query: this) => void): Next<this>;
  either(use: (query: this) => void): Next<this>;
  either<Key>(key: Key, value: Key): Next<this>;
  each(use: (query: this) => void): this;
  later(use: (query: this) => void): Promise<this>;
  $call<Result>(use: (query: this) => Result): Result;
  run(): string;
}
const query = fluent(Query, "from (where | group | either | each | later)* run", { always: ["$call"] });
const users = query().from("users");

expectType<number>(users.$call((inner) => inner.where("users").size));
// @ts-expect-error: Property '$if' does not exist
users.$call((inner) => inner.where("users").$if(flag, (step: unknown) => step));
// @ts-expect-error: Property '$if' does not exist
users.group((inner) => inner.where("users").$if);
// @ts-expect-error: Property '$if' does not exist
users.group((inner) => inner.group(() => {}).$if);
// @ts-expect-error: Property '$if' does not exist
users.either((inner) => inner.where("users").$if);
// @ts-expect-error: Property '$if' does not exist
users.each((inner) => inner.where("users").$if);
// @ts-expect-error: Property '$if' does not exist
users.later((inner) => inner.where("users").$if);
// @ts-expect-error: is not assignable to parameter of type '"users"'
users.$call((inner) => inner.where("orders"));

// The builder that such a method hands back is a step.
expectType<typeof users>(users.$call((inner) => inner.where("users")));
expectType<typeof users>(users.$call((inner) => inner));
expectType<Promise<typeof users>>(users.$call(async (inner) => inner));
expectType<typeof users>(users.group((inner) => inner.size));
expectType<typeof users>(users.either(1, 2));
expectType<string>(users.$call(() => "a" as string));

// `$ifDefined`.
declare class Page {
  limit(count: number): this;
  sort(by: "a" | "b"): this;
  run(): string;
}
const page = fluent(Page, "sort? limit? run");
declare const options: { limit?: number | null; sort?: "a" | "b" };
const paged = page()
  .$ifDefined(options.sort, (step, by) => step.sort(by))
  .$ifDefined(options.limit, (step, limit) => {
    expectType<number>(limit);
    return step.limit(limit);
  });
expectType<"run">("run" as NextCalls<typeof paged>);
// @ts-expect-error: The callback must return the step that it reached
page().$ifDefined(options.limit, (step) => step.run());
// @ts-expect-error: Argument of type 'string' is not assignable to parameter of type 'number'
page().$ifDefined(options.sort, (step, by) => step.limit(`${by}` as string));

// `Whole` and `unwrap`.
declare class Column {
  name: string;
  type(name: string): this;
  notNull(): this;
}
const column = fluent(Column, "type notNull?");
const frozen = fluent(Column, "type notNull?", { immutable: true });
expectAssignable<Whole<Column>>(column().type("a"));
expectAssignable<Whole<Column>>(frozen().type("a").notNull());
expectNotAssignable<Whole<Column>>(column());
expectNotAssignable<Whole<Column>>(column().$if(flag, (step) => step.type("a")));
expectNotAssignable<Whole<Column>>(page().$dynamic());
expectType<Column>(unwrap(column().type("a")));
expectType<Column>(unwrap(frozen().type("a").notNull()));
expectType<Column>(unwrap(frozen().type("a").$if(flag, (step) => step.notNull())));
declare const whole: Whole<Column>;
expectType<Column>(unwrap(whole));
export const generic = <Class>(chain: Whole<Class>): Class => unwrap(chain);
// @ts-expect-error: Property '$unwrap' is missing
unwrap(column());

// An unfinished step that has every member of its class is still not whole.
declare class Tags { add(tag: string): this }
expectNotAssignable<Whole<Tags>>(fluent(Tags, "add+")());

// A rest that cannot end is kept beside one that allows less.
declare class Login { url(): this; auth(): this }
const login = fluent(Login, "url auth");
// @ts-expect-error: Property '$unwrap' does not exist
login().url().$if(flag, (step) => step.auth()).$unwrap();

// After a branch, the last call may leave a step on one path and give the instance on the other.
declare class Server { private id: number; host(): Server; port(): Server; start(): Server }
const server = fluent(Server, "host? & port", { immutable: true });
const either = server().$if(flag, (step) => step.host()).port();
expectNotAssignable<Server>(either);
expectType<Server>(unwrap(either));
const started = fluent(Server, "(host? & port) start", { immutable: true });
expectType<Server>(started().$if(flag, (step) => step.host()).port().start());
expectType<StepAfter<typeof started, "host">>(started().$if(flag, (step) => step.host()));

// A result that only borrows names is not the builder.
declare class Session {
  open(): this;
  cursor(): { close(): void };
  commit(): this;
  close(): void;
}
const session = fluent(Session, "open cursor* commit close");
expectType<{ close(): void }>(session().open().cursor());
declare class Bag { private id: number; set(): this; get(): URLSearchParams }
expectType<URLSearchParams>(fluent(Bag, "set+ get*")().set().get());
