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
    .$each("ab", (step, item, index) => step.add(item + index));
  expect(base.$fork().$dynamic().add("fork").done()).toEqual([0, 1, "a0", "b1", "fork"]);
  expect(base.$unwrap().done()).toEqual([0, 1, "a0", "b1"]);
  expect(list().done()).toEqual([]);
  expect("$if" in List.prototype).toBe(false);
});

test("a callback's new instance is not lost in silence", () => {
  expect(() => list().$if(true, (step) => step.clone())).toThrow("must return this");
  expect(() => list().$each([1], (step) => step.clone())).toThrow("must return this");
});

test("immutable and factory functions are refused by name", () => {
  expect(() => fluent(List, "add", { immutable: true })).toThrow("does not take 'immutable'");
  expect(() => fluent(() => new List(), "add")).toThrow("not a factory function");
});

test("it is at most 600 bytes, minified and gzipped", () => {
  expect(bundleSize("fluent", "stepchain/unchecked")).toBeLessThanOrEqual(600);
});
