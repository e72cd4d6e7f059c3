import type { NextCalls } from "stepchain";
import { expectType } from "tsd";
import { check } from "../docs/examples/assertion.js";
import { from, page } from "../docs/examples/paging.js";
import { table } from "../docs/examples/schema-builder.js";
import { action } from "../docs/examples/server-action.js";
import { type Expression, sqlCase } from "../docs/examples/sql-case.js";

declare const flag: boolean;

const child = sqlCase().when("age < 18").then("child");
expectType<Expression<"child" | null>>(child.end());
const ages = child.when("age > 65").then(65).else("adult").end();
expectType<Expression<"child" | 65 | "adult">>(ages);
// @ts-expect-error: Property 'end' does not exist on type 'Step<"then",
child.when("age > 65").end();
// @ts-expect-error: Property 'when' does not exist on type 'Step<"end",
child.else("adult").when("age > 65");

declare const count: number;
check(count).to.not.equal(2).and.be.above(0).and.be.truthy;
expectType<number>(check(count).to.not.actual);
// @ts-expect-error: Property 'not' does not exist on type 'Step<
check(count).to.not.not;
// @ts-expect-error: Argument of type 'string' is not assignable to parameter of type 'number'
check(count).to.equal("1");
// @ts-expect-error: is not assignable to method's 'this' of type 'Assertion<number>'
check("a").to.be.above(0);

const people = table("people").column("id", (id) => id.type("integer"));
expectType<string>(
  people
    .column("age", (age) => age.type("integer").check((test) => test.is("a").or().group((inner) => inner.is("b"))))
    .column("name", (name) => name.type("text").$if(flag, (step) => step.check((test) => test.is("c"))))
    .toSQL(),
);
// @ts-expect-error: Type 'Step<"type", Column, ... is not assignable to type 'Whole<Column>'
people.column("age", (age) => age);
// @ts-expect-error: is not assignable to type 'Whole<Condition>'
people.column("age", (age) => age.type("integer").check((test) => test.group((inner) => inner.is("a").and())));

expectType<(raw?: unknown) => undefined>(action().handler((input) => input));
const audited = action<{ name: string }>;
const rename = audited().input(Number).metadata({ name: "a" }).handler((id, { name }) => ({ id, name }));
expectType<{ id: number; name: string }>(rename());
// @ts-expect-error: is not assignable to method's 'this' of type '"Call metadata() before handler()"'
audited().input(Number).handler(() => 1);
// @ts-expect-error: is not assignable to method's 'this' of type '"Call metadata() before handler()"'
audited().$if(flag, (step) => step.metadata({ name: "a" })).handler(() => 1);

declare const users: { id: number; name: string }[];
const everyone = page(from(users), 1, 10);
const names = page(from(users).select(({ name }) => name), 1, 10);
expectType<readonly { id: number; name: string }[]>(everyone.run());
expectType<readonly string[]>(names.run());
expectType<"where" | "select" | "run">("run" as NextCalls<typeof everyone>);
expectType<"where" | "run">("run" as NextCalls<typeof names>);
// @ts-expect-error: Property 'offset' is missing
page(everyone, 2, 10);
