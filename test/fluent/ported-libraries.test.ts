import { expect, test } from "vitest";
import { check } from "../../docs/examples/assertion.js";
import { from, page } from "../../docs/examples/paging.js";
import { table } from "../../docs/examples/schema-builder.js";
import { action } from "../../docs/examples/server-action.js";
import { sqlCase } from "../../docs/examples/sql-case.js";

// The examples in docs/examples, run. type-tests/ported-libraries.test-d.ts pins their types.

test("a SQL case", () => {
  const child = sqlCase().when("age < 18").then("child");
  expect(child.when("age > 65").then(65).else("adult").end()).toEqual({
    sql: "case when age < 18 then ? when age > 65 then ? else ? end",
    parameters: ["child", 65, "adult"],
  });
  expect(child.end().sql).toBe("case when age < 18 then ? end");
});

test("an assertion chain", () => {
  expect(check(1).to.not.equal(2).and.be.above(0).and.be.truthy.actual).toBe(1);
  expect(() => check(1).to.not.be.truthy).toThrow("Expected 1 not to be truthy");
  expect(() => check(1).to.not.not).toThrow("Cannot read not here: expected equal() or be");
});

test("a schema builder", () => {
  const known = (test) =>
    test
      .is("age < 0")
      .or()
      .group((inner) => inner.is("a").and().is("b"));
  const people = table("people")
    .column("id", (id) => id.type("integer").notNull())
    .column("age", (age) => age.type("integer").check(known));
  expect(people.toSQL()).toBe(
    "create table people (id integer not null, age integer check (age < 0 or (a and b)))",
  );
  expect(() => table("people").column("id", (id) => id)).toThrow("expected type()");
});

test("a server action", () => {
  const rename = action().input(Number).metadata({ name: "rename" });
  expect(rename.handler((id, { name }) => `${name} ${id + 1}`)("6")).toBe("rename 7");
});

test("a paging helper", () => {
  const doubled = from([1, 2, 3, 4, 5]).select((number) => number * 2);
  expect([page(doubled, 2, 2).run(), page(doubled, 3, 2).run()]).toEqual([[6, 8], [10]]);
});
