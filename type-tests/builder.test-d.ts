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

// A finishing function.
const date = builder((fields: { year: number; month?: number }) => new Date(fields.year));
expectType<Date>(date.month(1).year(2000).build());
// @ts-expect-error: MissingFields<"year">
date.month(1).build();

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
// @ts-expect-error: builder cannot have a field named [symbol]
builder<{ [Symbol.toStringTag]: string }>();
// @ts-expect-error: builder needs named fields, not an index signature
builder<Record<string, number>>();
// @ts-expect-error: builder needs named fields, not an index signature
builder<{ [name: `data-${string}`]: number }>();
// @ts-expect-error: does not satisfy the constraint 'object'
builder<string>();
