import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { OrderError } from "../../src/fluent/errors.js";
import { builder } from "../../src/index.js";

test("builds a plain object of the fields that were set", () => {
  const built = builder().length(3).name("a").manager(null).email(undefined).build();
  expect(built).toStrictEqual({ length: 3, name: "a", manager: null, email: undefined });
});

test("a finishing function turns the fields into an instance of the right class", () => {
  class Worker {
    constructor(readonly name) {}
  }
  class Manager {
    constructor(
      readonly name,
      readonly team,
    ) {}
  }
  const staff = builder(({ kind, name, team }) =>
    kind === "manager" ? new Manager(name, team) : new Worker(name),
  );
  expect(staff.name("a").kind("worker").build()).toStrictEqual(new Worker("a"));
  expect(staff.kind("manager").team(["a"]).name("b").build()).toStrictEqual(
    new Manager("b", ["a"]),
  );
});

test("each build is a fresh object, also for a finishing function that changes it", () => {
  const plain = builder().count(1);
  plain.build().count = 2;
  expect(plain.build()).toEqual({ count: 1 });

  const counting = builder((fields) => ++fields.count).count(1);
  expect([counting.build(), counting.build()]).toEqual([2, 2]);
});

test("two chains grown from one base share nothing", () => {
  const base = builder().kind("worker");
  const [one, other] = [base.name("a").shift("day"), base.name("b")];
  expect(one.build()).toEqual({ kind: "worker", name: "a", shift: "day" });
  expect(other.build()).toEqual({ kind: "worker", name: "b" });
  expect(base.build()).toEqual({ kind: "worker" });
});

test.each(["name", "constructor", "__proto__"])("setting %s twice throws", (name) => {
  const once = builder()[name](undefined);
  expect(() => once[name]("b")).toThrow(OrderError);
  expect(() => once[name]("b")).toThrow(expect.objectContaining({ call: name }));
  expect(Object.entries(once.build())).toEqual([[name, undefined]]);
});

test("__proto__ is an ordinary field and pollutes nothing", () => {
  // biome-ignore lint/suspicious/noProto: the field under test
  const built = builder().__proto__({ admin: true }).name("a").build();
  expect(Object.getPrototypeOf(built)).toBe(Object.prototype);
  expect(built.admin).toBeUndefined();
  expect(JSON.stringify(built)).toBe('{"__proto__":{"admin":true},"name":"a"}');
});

test("any other name is a field too", () => {
  const probed = ["toJSON", "asymmetricMatch", "$$typeof", "nodeType", "__v", "__v_isRef"];
  const names = fc
    .oneof(fc.string(), fc.constantFrom(...probed, ...Object.getOwnPropertyNames(Object.prototype)))
    .filter((name) => !/^(then$|build$|\$(if|ifDefined|defaults)$|@@)/.test(name));
  const entries = fc.uniqueArray(fc.tuple(names, fc.integer()), { selector: ([name]) => name });
  const property = fc.property(entries, (fields) => {
    const built = fields.reduce((step, [name, value]) => step[name](value), builder()).build();
    expect(new Map(Object.entries(built))).toEqual(new Map(fields));
  });
  fc.assert(property, { seed: 4 });
});

test("$if runs its branch only when the condition holds", () => {
  const withEmail = (wanted) => builder().$if(wanted, (step) => step.email("e"));
  expect(withEmail(true).name("a").build()).toEqual({ email: "e", name: "a" });
  expect(withEmail(false).name("a").build()).toEqual({ name: "a" });
  expect(() => withEmail(true).email("again")).toThrow(OrderError);
});

test("$if refuses a branch whose result would lose fields", () => {
  const base = builder();
  const named = base.name("a");
  for (const result of [undefined, {}, base, base.email("e"), builder().name("a")]) {
    expect(() => named.$if(true, () => result)).toThrow("must return the chain");
  }
  expect(() => named.$if(false)).toThrow("$if takes a condition and a function");
  expect(named.$if(true, (step) => step)).toBe(named);
});

test.each([0, "", false, Number.NaN])("$ifDefined gives %j to its branch", (value) => {
  const step = builder().$ifDefined(value, (start, given) => start.field(given));
  expect(step.build()).toStrictEqual({ field: value });
});

test.each([null, undefined])("$ifDefined skips its branch for %s", (value) => {
  const [start, branch] = [builder(), vi.fn()];
  expect(start.$ifDefined(value, branch)).toBe(start);
  expect(branch).not.toHaveBeenCalled();
});

test("$ifDefined refuses what $if does, under its own name", () => {
  const named = builder().name("a");
  expect(() => named.$ifDefined(1, () => builder())).toThrow("branch of $ifDefined must return");
  expect(() => named.$ifDefined(undefined)).toThrow("$ifDefined takes a value and a function");
});

test("a builder can be awaited, printed and inspected without being built or changed", async () => {
  const finish = vi.fn((fields) => fields);
  const step = builder(finish).name("a");

  expect(await (async () => step)()).toBe(step);
  expect(inspect(step)).toBe("ObjectBuilder { name: 'a' }");
  expect(`${step}`).toBe("[object ObjectBuilder]");
  expect(JSON.stringify({ step })).toBe('{"step":{}}');
  expect(() => expect(step).toBe(1)).toThrow(/^expected .* to be 1/);
  expect(() => expect({ step }).toEqual({ step: 1 })).toThrow(/^expected .* to deeply equal/);

  expect(finish).not.toHaveBeenCalled();
  expect(step.build()).toStrictEqual({ name: "a" });
});

test("assigning to a builder is refused, as is a finishing function that is no function", () => {
  const step = builder().name("a");
  expect(() => Object.assign(step, { name: "b" })).toThrow("Cannot change name on a builder");
  expect(() => delete step.name).toThrow("Cannot change name on a builder");
  expect(() => Object.setPrototypeOf(step, null)).toThrow(TypeError);
  expect(step.build()).toEqual({ name: "a" });
  expect(() => builder({ name: "a" })).toThrow("builder takes no argument, or a function");
});
