import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { fluent } from "../../src/index.js";
import { after } from "../../src/order/after.js";
import { grammarOf } from "../../src/order/grammar.js";
import { bottom, push } from "../../src/order/stack.js";
import { allowedOn, classWith, run } from "../support/chains.js";

// Nothing here is timed. A call's work is bounded by the size of the state that it starts from, so
// a state that does not grow with the chain means linear time.

const letters = ["a", "b", "c", "d"];
const many = Array.from({ length: 50 }, (_, index) => `m${index}`);
const Plain = classWith([...letters, ...many]);
const times = (count, ...names) => Array(count).fill(names).flat();

function largestState(order, options, chain) {
  const grammar = grammarOf(order, options);
  let stacks = [push([grammar.root], bottom)];
  let largest = 0;
  for (const name of chain) {
    stacks = after(stacks, name, grammar);
    expect(stacks).not.toHaveLength(0);
    const reached = stacks.flatMap((stack) => [stack, ...(stack.below?.callers ?? [])]);
    // The digits of a return point's number grow, and nothing else may.
    largest = Math.max(largest, reached.map(({ key }) => key.replace(/#\d+/, "")).join().length);
  }
  return largest;
}

const nested = (depth, closer) => [...times(depth, "a"), "d", ...times(depth, closer)];

// biome-ignore format: a table
const cases = [
  { name: "a loop", order: "(a (b c+)+)+", chain: (size) => times(size, "a", "b", "c", "c") },
  { name: "a table", order: { start: "x", states: { x: { a: "y" }, y: { b: "x" } } }, chain: (size) => times(size, "a", "b") },
  { name: "a rule in last place", order: "<x>", rules: { x: "a <x> | b" }, chain: (size) => times(size, "a") },
  { name: "nesting", order: "<x>", rules: { x: "a <x>+ b | d" }, chain: (size) => nested(size, "b") },
  { name: "ambiguous nesting", order: "<x>", rules: { x: "a <x> b | a <x> c | d" }, chain: (size) => nested(size, "c") },
  { name: "an ambiguous loop", order: "(a | a a | a? b)*", chain: (size) => times(size, "a", "a", "b") },
];

describe.each(cases)("$name", ({ order, rules, chain }) => {
  const options = rules ? { rules } : {};

  test("keeps a state that does not grow", () => {
    expect(largestState(order, options, chain(1000))).toBe(largestState(order, options, chain(10)));
  });

  test("runs 10,000 levels or rounds, and then still refuses a wrong call", () => {
    const builder = run(fluent(Plain, order, options)(), chain(10_000));
    const small = run(fluent(Plain, order, options)(), chain(3));
    const names = letters.filter((name) => name in builder);
    expect(allowedOn(builder, names)).toEqual(allowedOn(small, names));
  });
});

test("a 50-member group keeps one stack, repeated members too", () => {
  const size = (order, chain) => largestState(order, {}, chain);
  expect(size(many.join(" & "), many.toReversed())).toBeLessThan(300);
  expect(size(times(50, "a").join(" & "), times(50, "a"))).toBeLessThan(300);
});

test.each([
  ["a loop", "(a b)*", {}],
  ["counts with a million states", "((a b){500}){500}{2}", {}],
  ["a rule", "<x>* c", { rules: { x: "a b" } }],
])("a million calls through %s keep a bounded heap", (_, order, options) => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const heap = () => collect() ?? process.memoryUsage().heapUsed;
  const start = fluent(Plain, order, options);
  const [builder, idle] = [start(), start().a()];
  const before = heap();
  for (let round = 0; round < 500_000; round++) builder.a().b();
  expect(heap() - before).toBeLessThan(5_000_000);
  // Builders made before and after the cache was dropped still follow the order.
  expect([idle, start()].map((one) => allowedOn(one, ["a", "b"]))).toEqual([["b"], ["a"]]);
});
