import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { fluent as unchecked } from "../../src/fluent/unchecked.js";
import { DefinitionError, fluent } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";

class Assertion {
  reads = [];
  #isNegated;
  constructor(actual, isNegated = false) {
    this.actual = actual;
    this.#isNegated = isNegated;
  }
  get to() {
    this.reads.push("to");
    return this;
  }
  get not() {
    return new Assertion(this.actual, true);
  }
  get later() {
    return this.actual ? Promise.resolve(this) : Promise.reject(new Error("failed"));
  }
  get broken() {
    throw new Error("broken");
  }
  get self() {
    this.reads.push("self");
    return this;
  }
  equal(expected) {
    return (this.actual === expected) !== this.#isNegated;
  }
  note(text) {
    this.text = text;
    return this;
  }
}

const order = "(later | broken)? to not? equal";
const properties = ["later", "broken", "to", "not", "actual", "self", "reads", "text"];

describe.each([{}, { immutable: true }, { always: "*" }])("with the options %j", (options) => {
  const check = fluent(Assertion, order, { ...options, properties });

  test("to read one that the order names is the call", async () => {
    expect([check(1).to.equal(1), check(1).to.not.equal(1)]).toEqual([true, false]);
    expect((await check(1).later).to.$if(true, (step) => step.not).equal(2)).toBe(true);
    expect(thrownBy(() => check(1).to.not.not)).toMatchObject({
      name: "OrderError",
      call: "not",
      message: expect.stringContaining("Cannot read not here: expected equal()"),
    });
    expect(() => check(1).equal(1)).toThrow("expected later or broken or to");
  });

  test("one that fails leaves the step where it was", async () => {
    const step = check(0);
    expect(() => step.broken).toThrow("broken");
    await expect(step.later).rejects.toThrow("failed");
    await expect(step.later).rejects.toThrow("failed");
  });

  test("any other is read as it is, at every step", () => {
    const step = check(1);
    expect([step.actual, step.text, step.to.not.actual]).toEqual([1, undefined, 1]);
  });

  test("one that gives the instance gives the step, and another instance stays as it is", () => {
    const step = check(1);
    expect(step.self === step).toBe(true);
    expect(() => step.to.self.to).toThrow("Cannot read to here");
    const parent = new Assertion(2);
    expect(check(parent).actual === parent).toBe(true);
  });

  test.each(["to", "actual"])("%s cannot be assigned", (name) => {
    const step = check(1);
    expect(() => Object.assign(step, { [name]: 2 })).toThrow(TypeError);
    expect(step.to.equal(1)).toBe(true);
  });

  test("logging, copying and comparing a step read none", () => {
    const step = check(1);
    inspect(step, { showHidden: true });
    JSON.stringify({ ...step });
    expect(step).toEqual(step);
    expect(step.reads).toEqual([]);
  });
});

test("one that gives the instance, declared as the class, still has the class's members", () => {
  class Branch {
    name = "top";
    get root() {
      return this;
    }
    path() {
      return `/${this.name}`;
    }
    open() {}
    close() {}
  }
  const { root } = fluent(Branch, "open close", { properties: ["root"] })();
  expect([root.name, root.path()]).toEqual(["top", "/top"]);
  expect(() => root.close()).toThrow("expected open()");
});

test("one that is set later is read then", () => {
  const check = fluent(Assertion, "equal", { always: "*", properties: ["text"] });
  expect(check(1).note("a").text).toBe("a");
});

test("they work with a factory function, a table, and unchecked", () => {
  const table = { start: "a", states: { a: { to: "b" }, b: { equal: "c" }, c: {} } };
  const options = { properties: ["to", "actual"] };
  const factories = [
    fluent((actual) => new Assertion(actual), "to equal", options),
    fluent(Assertion, table, options),
    unchecked(Assertion, "to equal", options),
  ];
  for (const check of factories)
    expect([check(1).to.actual, check(1).to.equal(1)]).toEqual([1, true]);
});

test.each([
  [{ properties: ["note"] }, "Method 'note' is in 'properties'"],
  [{ properties: ["note"], always: ["note"] }, "is both in 'properties' and in 'always'"],
  [{ properties: ["then"] }, "Reserved name 'then'"],
  [{ properties: ["toString"] }, "Reserved name 'toString'"],
])("%j is refused", (options, message) => {
  const error = thrownBy(() => fluent(Assertion, "equal", options));
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toContain(message);
});
