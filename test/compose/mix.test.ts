import { expect, test } from "vitest";
import { mix } from "../../src/index.js";

class Label {
  static kind = "label";
  #text;
  constructor(text) {
    this.#text = text;
  }
  draw() {
    return this.#text;
  }
}

const wrappedIn = (tag) => (base) =>
  class extends base {
    draw() {
      return `${tag}(${super.draw()})`;
    }
  };

test("applies mixins left to right, keeping arguments, statics and instanceof", () => {
  const Mixed = mix(Label, wrappedIn("inner"), wrappedIn("outer"));
  expect(new Mixed("a").draw()).toBe("outer(inner(a))");
  expect(new Mixed("a")).toBeInstanceOf(Label);
  expect(Mixed.kind).toBe("label");
  expect(new Label("a").draw()).toBe("a");
});

test("the result can be extended and mixed again", () => {
  class Loud extends mix(Label, wrappedIn("first")) {
    draw() {
      return super.draw().toUpperCase();
    }
  }
  expect(new (mix(Loud, wrappedIn("second")))("a").draw()).toBe("second(FIRST(A))");
});

test("with nothing to add, the result is the base", () => {
  expect(mix(Label)).toBe(Label);
  expect(mix(Label, (base) => base)).toBe(Label);
});

test.each([
  [[undefined], "mix takes a class"],
  [[wrappedIn("a"), Label], "mix takes a class"],
  [[Label, wrappedIn("a"), undefined], "Mixin 2 is not a function"],
  [[Label, () => {}], "Mixin 1 must return a subclass"],
  [[Label, () => class {}], "Mixin 1 must return a subclass"],
  [[Label, wrappedIn("a"), () => class extends Label {}], "Mixin 2 must return a subclass"],
])("bad arguments %# are refused", (args, message) => {
  expect(() => mix(...args)).toThrow(message);
});
