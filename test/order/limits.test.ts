import { describe, expect, test } from "vitest";
import { fluent } from "../../src/index.js";
import { allowedOn, classWith, run } from "../support/chains.js";
import { compile, compilers } from "../support/compiler.js";
import { called, definition, offers, preamble } from "../support/generated-types.js";

// Orders and chains that are as large as the limits allow. Each says what may follow its chain.

const range = (length) => Array.from({ length }, (_, index) => index);
const many = range(250).map((index) => `m${index}`);
const names = ["a", "b", "c", ...many];
const times = (count, ...chain) => Array(count).fill(chain).flat();
const nest = (wrap) => range(30).reduce((inner) => wrap(inner), "a");
const ruleChain = (body) =>
  Object.fromEntries(
    range(30).map((index) => [`r${index}`, index ? body(`<r${index - 1}>`) : "a"]),
  );

// biome-ignore format: a table
const cases = {
  "500 names": { order: `${"a ".repeat(499)}b`, chain: times(499, "a"), next: ["b"] },
  "10,000 characters": { order: `a${" ".repeat(4000)}b`.padEnd(9999, "\t").concat("c"), chain: ["a", "b"], next: ["c"] },
  "250 alternatives": { order: many.join("|"), chain: [], next: many },
  "250 optional calls": { order: many.join("? "), chain: ["m0", "m247"], next: ["m248", "m249"] },
  "250 in any order": { order: many.join("&"), chain: ["m7", "m0"], next: many.slice(1).filter((name) => name !== "m7") },
  "3 suffixes on 30 levels": { order: `${nest((inner) => `(${inner})+++`)} b`, chain: ["a"], next: ["a", "b"] },
  "500 tokens that are nearly all symbols": { order: `${times(3, nest((inner) => `(${inner})+++`).replace("a", "b+++")).join(" ")} (((((((a++)+++)+++)+++)+++)+++)+++)+++`, chain: ["b"], next: ["b"] },
  "a count of 500": { order: "a{499,500} b", chain: times(499, "a"), next: ["a", "b"] },
  "30 levels of every operator": { order: nest((inner) => `(${inner}+ b? & c? | m0)`), chain: ["a"], next: ["a", "b", "c", "m0"] },
  "30 levels of &": { order: nest((inner) => `(${inner} & b)`), chain: ["a", "b"], next: ["b"] },
  "30 rules that begin with a rule": { order: "<r29>", rules: ruleChain((rule) => `(${rule} | c) & b?`), chain: ["a"], next: ["b"] },
  "recursion 240 deep": { order: "<x> c", rules: { x: "a <x>? b" }, chain: [...times(240, "a"), ...times(240, "b")], next: ["c"] },
  "ambiguous recursion 100 deep": { order: "<x>", rules: { x: "a <x>? b | a <x>? c" }, chain: [...times(100, "a"), "c"], next: ["b", "c"] },
  "a textbook expression 50 deep": {
    order: "<sum>",
    rules: { sum: "<term> m0 <sum> | <term> m1 <sum> | <term>", term: "<factor> m2 <term> | <factor>", factor: "a <sum> b | c" },
    chain: [...times(50, "a"), "c", "m0", "c", ...times(49, "b")],
    next: ["b", "m0", "m1", "m2"],
  },
  "30 rules that each use the last twice": { order: "<r29>", rules: ruleChain((rule) => `${rule} b | ${rule} c`), chain: ["a"], next: ["b", "c"] },
  "ambiguity across rules 6 deep": { order: "<x>", rules: { x: "<y> | <z>", y: "a <x>? b", z: "a <x>? c" }, chain: [...times(6, "a"), "c"], next: ["b", "c"] },
};

describe("at the limits", () => {
  test.each(Object.entries(cases))("%s: at run time", (_, { order, rules = {}, chain, next }) => {
    const builder = run(fluent(classWith(names), order, { rules })(), chain);
    expect(
      allowedOn(
        builder,
        names.filter((name) => name in builder),
      ),
    ).toEqual(next);
  });

  test.each(compilers)("on TypeScript %s", async (version) => {
    const files = Object.entries(cases).map(([name, { order, rules = {}, chain, next }]) => [
      `${name.replace(/\W/g, "_")}.ts`,
      preamble(names) + offers(`${definition(order, { rules })}()${called(chain)}`, next),
    ]);
    expect(await compile(Object.fromEntries(files), { version })).toEqual([]);
  });
});
