import { expect, test } from "vitest";
import { fluent } from "../../src/fluent/unchecked.js";
import { bundleSize } from "../bench/bundle.js";

class List {
  #items;
  constructor(...items) {
    this.#items = items;
  }
  add(item) {
    this.#items.push(item);
    return this;
  }
  done() {
    return this.#items;
  }
  clone() {
    return new List(...this.#items);
  }
}
const list = fluent(List, "add+ done");

test("the helpers work, and the order is not checked", () => {
  const base = list(0)
    .$if(true, (step) => step.add(1))
    .$if(false, (step) => step.add("no"))
    .$ifDefined(null, (step) => step.add("no"))
    .$ifDefined(0, (step, value) => step.add(value))
    .$each("ab", (step, item, index) => step.add(item + index));
  expect(base.$fork().$dynamic().add("fork").done()).toEqual([0, 1, 0, "a0", "b1", "fork"]);
  expect(base.$unwrap().done()).toEqual([0, 1, 0, "a0", "b1"]);
  expect(list().done()).toEqual([]);
  expect("$if" in List.prototype).toBe(false);
});

test("a callback's new instance is not lost in silence", () => {
  expect(() => list().$if(true, (step) => step.clone())).toThrow("must return this");
  expect(() => list().$each([1], (step) => step.clone())).toThrow("must return this");
});

test("a step has `then` only if the order names it, and the class keeps its own", async () => {
  class Query extends List {
    // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
    then(onValue) {
      return Promise.resolve(this.done()).then(onValue);
    }
    async run() {
      return await this;
    }
  }
  const step = await (async () => fluent(Query, "add+ run")().add(1))();
  expect(await step.$if(true, (inner) => inner.add(2)).run()).toEqual([1, 2]);
  expect(await step.$unwrap()).toEqual([1, 2]);
  expect(await fluent(Query, "add then")().add(3)).toEqual([3]);
});

test("$fork takes a frozen copy and refuses a base class's", () => {
  class Frozen extends List {
    constructor(...items) {
      super(...items);
      Object.freeze(this);
    }
    clone() {
      return new Frozen(...this.done());
    }
  }
  const base = fluent(Frozen, "add+ done")().add(1);
  const fork = base.$fork().$if(true, (step) => step.add(2));
  expect([fork.$fork().add(3).done(), fork.done(), base.done()]).toEqual([[1, 2, 3], [1, 2], [1]]);
  expect(() => fluent(class extends List {}, "add")().$fork()).toThrow("of the same class");
});

test("immutable and factory functions are refused by name", () => {
  expect(() => fluent(List, "add", { immutable: true })).toThrow("does not take 'immutable'");
  expect(() => fluent(() => new List(), "add")).toThrow("not a factory function");
});

test("it is at most 1 KiB, minified and gzipped", () => {
  expect(bundleSize("fluent", "stepchain/unchecked")).toBeLessThanOrEqual(1024);
});
