import { builder, type ObjectBuilder } from "stepchain";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

interface User {
  readonly id: number;
  name: string;
  role: "admin" | "member";
  tags: string[];
  manager: string | null;
  address?: { city: string };
  greet?: (name: string) => string;
}
declare const flag: boolean;
declare const existing: User;
const blank = builder<User>();
const user = blank.$defaults(() => ({ id: 1, name: "Ada", role: "member", tags: [], manager: null }));

// A field that is surely given is no longer required, and can still be set once.
expectType<User>(user.build());
expectType<User>(user.name("Eve").address({ city: "a" }).build());
expectType<User>(blank.$defaults(existing).name("Bob").build());
expectType<User>(blank.name("Bob").$defaults(existing).build());
expectType<User>(blank.$defaults({ id: 1, tags: [] }).$defaults(() => ({ role: "admin" })).name("a").manager(null).build());
expectType<ObjectBuilder<User, keyof User, User, never, "id">>(blank.$defaults({ id: 1 }));
// @ts-expect-error: MissingFields<"manager">
blank.$defaults({ id: 1, name: "a", role: "admin" }).tags([]).build();
// @ts-expect-error: Property 'name' does not exist on type 'ObjectBuilder<User,
user.name("a").name("b");
// @ts-expect-error: 'undefined' is not assignable to parameter of type 'string'
user.name(undefined);

// A field that may be absent or undefined is still required.
const nameless = blank.id(1).role("admin").tags([]).manager(null);
declare const patch: Partial<User>;
declare const either: { name: string } | { id: number };
declare const objectOrFunction: { name: string } | (() => { name: string; id: number });
// @ts-expect-error: MissingFields<"name">
nameless.$defaults(patch).build();
// @ts-expect-error: MissingFields<"name">
nameless.$defaults(() => ({ name: flag ? "a" : undefined })).build();
// @ts-expect-error: MissingFields<"name">
nameless.$defaults({ name: undefined }).build();
// @ts-expect-error: MissingFields<"name">
nameless.$defaults(flag ? { name: "a" } : {}).build();
// @ts-expect-error: MissingFields<"name">
nameless.$defaults(either).build();
// @ts-expect-error: MissingFields<"constructor">
builder<{ constructor: unknown; a?: 1 }>().$defaults({ a: 1 }).build();
expectType<User>(nameless.$defaults(objectOrFunction).build());
expectType<User>(nameless.$defaults({ name: "a" }).$defaults({ name: undefined }).$defaults(patch).build());
expectType<User>(nameless.$defaults(() => ({ name: "a", ...patch })).build());
expectType<User>(nameless.$defaults({ name: JSON.parse('"a"') }).build());
expectType<User>(blank.$defaults(JSON.parse("{}")).build());

// The values are checked, and give their callbacks a context.
blank.$defaults({ greet: (name) => name.toUpperCase() });
expectType<User>(nameless.$defaults(() => ({ name: "a", greet: (name) => name.toUpperCase() })).build());
expectType<User>(nameless.$defaults({ name: "a", greet(name) { return name.toUpperCase(); } }).build());
// @ts-expect-error: Type 'string' is not assignable to type 'number'
blank.$defaults({ id: "1" });
// @ts-expect-error: Type '"boss"' is not assignable to type
blank.$defaults(() => ({ role: "boss" }));
// @ts-expect-error: 'nmae' does not exist in type
blank.$defaults({ id: 1, nmae: "a" });
// @ts-expect-error: 'zip' does not exist in type
blank.$defaults({ address: { city: "a", zip: 1 } });
// @ts-expect-error: nmae is not a field
blank.$defaults(() => ({ id: 1, nmae: "a" }));
// @ts-expect-error: nmae is not a field
blank.$defaults(() => ({ nmae: "a" }));
// @ts-expect-error: Promise<
blank.$defaults(async () => ({ id: 1 }));
// @ts-expect-error: Argument of type '(id: number) => { id: number; }' is not assignable
blank.$defaults((id: number) => ({ id }));
// @ts-expect-error: Argument of type '() => void' is not assignable
blank.$defaults(() => {});
// @ts-expect-error: Argument of type 'undefined' is not assignable
blank.$defaults(undefined);
// @ts-expect-error: Argument of type 'ObjectBuilder<User,
blank.$defaults(user);

// As anywhere else, a variable may have more keys.
declare const admin: User & { level: number };
expectType<User>(blank.$defaults(admin).build());
expectType<User>(blank.$defaults((): User => admin).build());

// A default stands behind a branch, and a branch's own defaults are not sure.
expectType<User>(user.$if(flag, (step) => step.name("a")).build());
expectType<User>(nameless.$if(flag, (step) => step.name("a")).$defaults({ name: "b" }).build());
// @ts-expect-error: MissingFields<"name">
nameless.$if(flag, (step) => step.$defaults({ name: "a" })).build();

// A helper takes a step whose other required fields have defaults.
expectAssignable<ObjectBuilder<User, "role">>(user);
expectAssignable<ObjectBuilder<User>>(user);
expectAssignable<ObjectBuilder<User, "role", User, never, "role">>(user.name("a"));
expectNotAssignable<ObjectBuilder<User, "role">>(blank.$defaults({ id: 1 }));
expectNotAssignable<ObjectBuilder<User, "name", User, never, "name">>(nameless);
expectNotAssignable<typeof user>(blank);

// A record may lack any field, as in a spread.
declare const texts: Record<string, string>;
declare const numbers: Record<string, number>;
declare const prefixed: Record<`h${string}`, string>;
declare const hosts: Record<"host", string>;
const server = builder<{ host: string }>();
// @ts-expect-error: MissingFields<"host">
server.$defaults(texts).build();
// @ts-expect-error: MissingFields<"host">
server.$defaults(numbers).build();
// @ts-expect-error: MissingFields<"host">
server.$defaults(prefixed).build();
expectType<{ host: string }>(server.$defaults(texts).host("a").build());
expectType<{ host: string }>(server.$defaults(hosts).build());

// A finishing function.
const date = builder((fields: { year: number; month: number }) => new Date(fields.year, fields.month));
expectType<Date>(date.$defaults({ month: 0 }).year(2000).build());

// A union, once the member is chosen.
type Manager = { kind: "manager"; name: string; team: string[] };
type Worker = { kind: "worker"; name: string };
const staff = builder<Manager | Worker>();
expectType<Manager>(staff.kind("manager").$defaults({ name: "a", team: [] }).build());
expectType<Manager>(staff.team([]).$defaults({ kind: "manager", name: "a" }).build());
// @ts-expect-error: Property '$defaults' does not exist on type 'UnionBuilder<
staff.name("a").$defaults({ kind: "worker" });
// @ts-expect-error: ChooseTheMemberFirst
staff.$if(flag, (step) => step.$defaults({ name: "a" }));
// @ts-expect-error: 'team' does not exist in type
staff.kind("worker").$defaults({ name: "a", team: [] });

// In a generic function.
export function page<Item>(items: Item[]) {
  type Page = { items: Item[]; total: number };
  expectType<Page>(builder<Page>().$defaults(() => ({ items: [], total: 0 })).items(items).build());
}
const copyOf = <Row extends object>(start: ObjectBuilder<Row>, row: Row) => start.$defaults(row);
const factoryOf = <Row extends object>(start: ObjectBuilder<Row>, make: () => Row) => start.$defaults(make);
expectType<User>(copyOf(blank, existing).name("a").build());
expectType<User>(factoryOf(blank, () => existing).name("a").build());

// @ts-expect-error: builder cannot have a field named $defaults
builder<{ $defaults: string }>();
