import { builder, type ObjectBuilder } from "stepchain";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

interface User {
  readonly name: string;
  length: number;
  manager: string | null;
  email?: string;
  phone?: string;
}
declare const flag: boolean;
const user = builder<User>();
const whole = user.manager(null).length(1).name("a");

expectType<User>(whole.build());
expectType<User>(whole.email("e").phone(undefined).build());
expectType<ObjectBuilder<User, "email" | "phone">>(whole);
// @ts-expect-error: MissingFields<"manager">
user.name("a").length(1).email("e").build();
// @ts-expect-error: Property 'name' does not exist on type 'ObjectBuilder<User,
user.name("a").name("b");
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
user.length("1");
// @ts-expect-error: 'undefined' is not assignable to parameter of type 'string | null'
user.manager(undefined);
expectType<{ a?: 1 }>(builder<{ a?: 1 }>().build());
// @ts-expect-error: MissingFields<"a">
builder<{ a: 1 | undefined }>().build();

// A helper takes any step that offers what it needs, and no step that lacks a required field.
expectAssignable<ObjectBuilder<User, "email">>(whole);
expectNotAssignable<ObjectBuilder<User, "email">>(user);
expectNotAssignable<ObjectBuilder<User, "email">>(whole.email("e"));

// $if
const maybeEmail = whole.$if(flag, (step) => step.email("e"));
expectType<User>(maybeEmail.phone("p").build());
// @ts-expect-error: Property 'email' does not exist
maybeEmail.email("again");
const maybeNamed = user.$if(flag, (step) => step.$if(flag, (inner) => inner.name("a")));
// @ts-expect-error: MissingFields<"name">
maybeNamed.length(1).manager(null).build();
// @ts-expect-error: Property 'phone' does not exist
whole.$if(flag, (step) => (flag ? step.email("e") : step.phone("p"))).phone("p");
// @ts-expect-error: 'undefined' is not assignable
whole.$if(flag, (step) => void step.email("e"));

// $ifDefined
declare const text: string | null | undefined;
const maybePhone = whole.$ifDefined(text, (step, phone) => {
  expectType<string>(phone);
  return step.phone(phone);
});
expectType<ObjectBuilder<User, "email">>(maybePhone);
// @ts-expect-error: Property 'phone' does not exist on type 'ObjectBuilder<User, "email",
maybePhone.phone("again");
// @ts-expect-error: MissingFields<"name">
user.length(1).manager(null).$ifDefined(text, (step, name) => step.name(name)).build();
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
user.$ifDefined(text, (step, length) => step.length(length));
// @ts-expect-error: 'undefined' is not assignable
whole.$ifDefined(text, (step, email) => void step.email(email));
builder<{ size?: "s" | "m"; tags?: string[] }>()
  .$ifDefined(flag ? "s" : undefined, (step, size) => step.size(size))
  .$ifDefined(flag ? ["a"] : null, (step, tags) => step.tags(tags));
export const ofAnyType = <Item>(item: Item | undefined, other: unknown) =>
  builder<{ item?: Item; other?: NonNullable<unknown> }>()
    .$ifDefined(item, (step, given) => step.item(given))
    .$ifDefined(other, (step, given) => step.other(given));

// A finishing function.
const date = builder((fields: { year: number; month?: number }) => new Date(fields.year));
expectType<Date>(date.month(1).year(2000).build());
// @ts-expect-error: MissingFields<"year">
date.month(1).build();

// Its parameter may be optional, or take more than objects.
type Options = { a?: number };
type OptionsBuilder = ObjectBuilder<Options, "a", string>;
expectType<OptionsBuilder>(builder((fields: Options = {}) => String(fields.a)));
expectType<OptionsBuilder>(builder(({ a = 1 }: Options = {}) => String(a)));
expectType<OptionsBuilder>(builder((fields?: Options) => String(fields?.a)));
expectType<OptionsBuilder>(builder((fields: Options | null) => String(fields?.a)));
expectType<OptionsBuilder>(builder((fields: Options | string | false) => String(fields)));
expectType<OptionsBuilder>(builder((...all: [fields?: Options, more?: 1]) => String(all)));
expectType<OptionsBuilder>(builder<Options, string>((fields = {}) => String(fields.a)));
expectType<string>(builder((fields?: { is: 1; a: 1 } | { is: 2 }) => String(fields)).is(1).a(1).build());
// @ts-expect-error: MissingFields<"year">
builder((fields: { year: number } = { year: 1 }) => fields.year).build();
// @ts-expect-error: builder cannot have a field named build
builder((fields?: { build?: number }) => fields);
// @ts-expect-error: its parameter must take an object
builder((year?: number) => year);
expectType<string[]>(builder((fields) => Object.keys(fields)).build());
expectType<Date>(builder(() => new Date()).build());

// Names.
type Awkward = { constructor: string; toString: number; __proto__: boolean; 0: 0; "a b"?: 1 };
// biome-ignore lint/suspicious/noProto: the field under test
const awkward = builder<Awkward>().toString(1).__proto__(true)[0](0)["a b"](1);
expectType<Awkward>(awkward.constructor("c").build());
// @ts-expect-error: MissingFields<"constructor">
awkward.build();
// @ts-expect-error: builder cannot have a field named build
builder<{ build: number }>();
// @ts-expect-error: builder cannot have a field named then
builder<{ a: 1 } | { then?: string }>();
// @ts-expect-error: builder cannot have a field named $if
builder((fields: { $if: string }) => fields);
// @ts-expect-error: builder cannot have a field named $ifDefined
builder<{ $ifDefined: string }>();
// @ts-expect-error: builder cannot have a field named [symbol]
builder<{ [Symbol.toStringTag]: string }>();
// @ts-expect-error: builder needs named fields, not an index signature
builder<Record<string, number>>();
// @ts-expect-error: builder needs named fields, not an index signature
builder<{ [name: `data-${string}`]: number }>();
// @ts-expect-error: does not satisfy the constraint 'object'
builder<string>();
// @ts-expect-error: builder cannot have a field named __v_raw
builder<{ __v_raw: 1 }>();

// A plain object is no instance of a class that has hidden members, and no function.
class Money { #exact = true; cents = Number(this.#exact) }
declare class Account { private pin: number; protected bank: string; owner: string }
declare class Point { x: number }
type Handler = { (): void; route: string };
expectType<Pick<Money, "cents">>(builder<Money>().cents(1).build());
expectType<Pick<Account, "owner">>(builder<Account>().owner("a").build());
expectType<Pick<Handler, "route">>(builder<Handler>().route("/").build());
expectType<Pick<Money, "cents">>(builder<Money | Point>().cents(1).build());
expectType<Point>(builder<Money | Point>().x(1).build());
expectType<Point>(builder<Point>().x(1).build());
expectType<Money>(builder((_fields: { cents: number }) => new Money()).cents(1).build());
// @ts-expect-error: Property '#exact' is missing in type 'Pick<Money, "cents">'
export const money: Money = builder<Money>().cents(1).build();
// @ts-expect-error: The finishing function gets a plain object
builder((fields: Money) => fields);
// @ts-expect-error: The finishing function gets a plain object
builder((fields: Account | Point) => fields);

// In a generic function, the fields' types may be generic. Their names must be known.
type Box<Item> = { item: Item; spare?: Item };
export function boxed<Item>(item: Item) {
  expectType<Box<Item>>(builder<Box<Item>>().item(item).$if(flag, (step) => step.spare(item)).build());
  expectType<Item[]>(builder((box: Box<Item>) => [box.item]).item(item).build());
  expectType<Item | undefined>(builder((box?: Box<Item>) => box?.item).item(item).build());
  // @ts-expect-error: MissingFields<"item">
  builder<Box<Item>>().spare(item).build();
}
export function unknownFields<Shape extends { id: string }>(finish: (fields: Shape) => void) {
  // @ts-expect-error: builder cannot list the fields of a type parameter: pass a builder in
  builder<Shape>();
  // @ts-expect-error: builder cannot list the fields of a type parameter: pass a builder in
  builder<Partial<Shape> & { at: Date }>();
  // @ts-expect-error: builder cannot list the fields of a type parameter: pass a builder in
  builder(finish);
}
