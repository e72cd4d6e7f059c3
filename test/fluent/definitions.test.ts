import { describe, expect, test } from "vitest";
import { DefinitionError, fluent } from "../../src/index.js";
import { classWith, thrownBy } from "../support/chains.js";
import { compile, compilers } from "../support/compiler.js";
import { definition, preamble } from "../support/generated-types.js";

const Plain = classWith(["a", "b", "c"]);
const table = (states, others) => ({ start: "x", states, ...others });
const rules = (written) => ({ rules: written });
const chainOfRules = (length) =>
  rules(
    Object.fromEntries(
      Array.from({ length }, (_, index) => [`r${index}`, index ? `<r${index - 1}> b?` : "a?"]),
    ),
  );

// biome-ignore format: a table
const bad = [
  ["Unknown method 'nope'", "a nope"],
  ["Unknown method '→'", "a → b"],
  ["Unknown method '$&'", table({ x: { "$&": "x" } })],
  ["Unknown method 'nope'", "<x>", rules({ x: "nope" })],
  ["Unknown method 'nope'", "a", { always: ["nope"] }],
  ["Unknown rule 'x'", "a <x>"],
  ["Unknown rule 'toString'", "<x>", rules({ x: "a <toString>" })],
  ["Unknown state 'x'", table({ y: {} })],
  ["Unknown state 'constructor'", table({ x: { a: "constructor" } })],
  ["Unknown state 'y'", table({ x: {} }, { end: ["y"] })],
  ["Unknown option 'ends'", table({ x: {} }, { ends: ["x"] })],
  ["Unknown option 'rules'", table({ x: {} }), rules({})],
  ["Unknown option 'rule'", "a", { always: ["b"], rule: {} }],
  ["Method 'a' is both in the order and in 'always'", "a b", { always: ["a"] }],
  ["Reserved name 'then'", "a", { always: ["then"] }],
  ["Reserved name 'constructor'", "a", { always: ["constructor"] }],
  ["Unknown method 'toString'", "a", { always: ["toString"] }],
  ["Unknown method 'then'", "a then"],
  ...["toString", "valueOf", "constructor", "hasOwnProperty", "__proto__", "__lookupGetter__", "$if", "$fork"].map(
    (name) => [`Reserved name '${name}'`, `a ${name}`],
  ),
  ["The order is empty", " \n"],
  ["Empty brackets", "a ()"],
  ["Empty alternative: '|'", "a |"],
  ["Empty alternative: '|'", "(| a)"],
  ["Empty alternative: '|'", "a || b"],
  ["Empty alternative: '&'", "a && b"],
  ["Unbalanced bracket '('", "(a (b)"],
  ["Unbalanced bracket ')'", "a) b"],
  ["Unbalanced bracket '{'", "a{2 b"],
  ["Nothing to repeat before '*'", "a | *"],
  ["Bad count '{3,1}'", "a{3,1}"],
  ["Bad count '{}'", "a{}"],
  ["Bad count '{,3}'", "a{,3}"],
  ["Bad count '{1 2}'", "a{1 2}"],
  ["Bad count '{01}'", "a{01}"],
  ["Bad rule after '<'", "<a b"],
  ["Unexpected character ','", "a, b"],
  ["Unexpected character '-'", "a -> b"],
  ["Unexpected character '.'", "a.b"],
  ["Unexpected character '['", "a [b]"],
  ["Unexpected character '%'", "a % b"],
  ["In rule 'x': Unbalanced bracket '('", "<x>", rules({ x: "(a" })],
  ["Left recursion: rule 'x'", "<x>", rules({ x: "<x> a | b" })],
  ["Left recursion: rule 'x'", "<x>", rules({ x: "a & <x>?" })],
  ["Left recursion: rule 'y'", "<x>", rules({ x: "<y>", y: "<z> <y> | a", z: "b*" })],
  ["Left recursion: rule 'x'", "a", rules({ x: "a? <y>", y: "<x> b" })],
  // Past the limits.
  ["the limit is 500", "a{501}"],
  ["the limit is 500", "a{1,99999999999999999999999}"],
  ["The order is too long", "a ".repeat(501)],
  ["The order is too long", "(".repeat(5000)],
  ["The order is too long", "a".padEnd(10_001)],
  ["The order is too long", "a ".repeat(100_000)],
  ["Too many suffixes", "(a)+*{2}?"],
  ["Brackets nest too deeply", `${"(".repeat(31)}a${")".repeat(31)}`],
  ["Rules that begin with a rule nest too deeply", "<r30>", chainOfRules(31)],
  ["Rules that begin with a rule nest too deeply", "<r99>", chainOfRules(100)],
].map(([words, order, options]) => ({ words, order, options }));

describe("a bad definition", () => {
  test.each(bad)("throws: $words", ({ words, order, options }) => {
    const error = thrownBy(() => fluent(Plain, order, options));
    expect(error).toBeInstanceOf(DefinitionError);
    expect(error).toMatchObject({ name: "DefinitionError", code: "STEPCHAIN_BAD_DEFINITION" });
    expect(error.message).toContain(words);
  });

  test.each(compilers)("is one error in the same words on TypeScript %s", async (version) => {
    const head = preamble(["a", "b", "c"]);
    const source =
      head + bad.map(({ order, options }) => `${definition(order, options)};`).join("\n");
    const diagnostics = await compile({ "bad.ts": source }, { version });
    const first = head.split("\n").length;
    expect(
      diagnostics.map(({ line, column, code, message }) => [line, column, code, message]),
    ).toEqual(
      bad.map(({ order, options }, index) => [
        first + index,
        "fluent(Plain, ".length + 1,
        2345,
        expect.stringContaining(thrownBy(() => fluent(Plain, order, options)).message),
      ]),
    );
  });
});

class Fields {
  arrow = () => this;
  get getter() {
    throw new Error("a getter must not run");
  }
}

test.each([
  ["fluent needs a class", () => fluent(undefined, "a")],
  ["fluent needs a class", () => fluent(new Plain(), "a")],
  ["An order is a string", () => fluent(Plain)],
  ["An order is a string", () => fluent(Plain, ["a"])],
  ["An order is a string", () => fluent(Plain, table({ x: "y" }))],
  ["An order is a string", () => fluent(Plain, table({ x: null }))],
  ["In rule 'x': An order is a string", () => fluent(Plain, "a", rules({ x: 1 }))],
  ["Unknown state 'undefined'", () => fluent(Plain, { states: {} })],
  ["Unknown method 'arrow'", () => fluent(Fields, "arrow")],
  ["Unknown method 'getter'", () => fluent(Fields, "getter")],
])("from JavaScript: %s", (words, define) => {
  expect(define).toThrow(DefinitionError);
  expect(define).toThrow(words);
});
