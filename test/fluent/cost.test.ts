import { beforeAll, expect, test } from "vitest";
import { bundleSize } from "../bench/bundle.js";
import { chains, orderedCases } from "../bench/case-types.js";
import { importOnly, programs } from "../bench/fluent-types.js";
import { wideEditor } from "../bench/wide-class.js";
import { costOver, typeCost } from "../support/compiler.js";

// Instantiations on TypeScript 5.9 repeat exactly, so they can be held as budgets.

const cost = {};

beforeAll(async () => {
  const baseline = await typeCost(importOnly);
  for (const [name, { source, errors }] of Object.entries(programs)) {
    const { instantiations, diagnostics } = await typeCost(source);
    expect(diagnostics.map(({ code }) => code)).toEqual(Array(errors).fill(2339));
    cost[name] = instantiations - baseline.instantiations;
  }
});

test.each([
  ["tenCalls", 7500],
  ["tenCallsWrong", 7500],
  ["oneIf", 9000],
  ["oneIfDefined", 9000],
  ["oneEach", 11_000],
  ["hundredBuilders", 470_000],
  ["fiftyInAnyOrder", 43_000],
  ["fiftyInAnyOrderWrong", 43_000],
  ["fiftyOptional", 60_000],
])("%s takes at most %i instantiations", (name, budget) => {
  expect(cost[name]).toBeLessThanOrEqual(budget);
});

test("500 calls cost at most 1.05 times what 10 do, right or wrong", () => {
  expect(cost.fiveHundredCalls / cost.tenCalls).toBeLessThanOrEqual(1.05);
  expect(cost.fiveHundredCallsWrong / cost.tenCallsWrong).toBeLessThanOrEqual(1.05);
});

test("a `case` chain with its own type arguments takes at most 1680", async () => {
  const { instantiations, diagnostics } = await costOver(orderedCases);
  expect(diagnostics).toEqual([]);
  expect(instantiations / chains).toBeLessThanOrEqual(1680);
});

test('completions under `always: "*"` resolve no method of the class', () => {
  using editor = wideEditor();
  expect(editor.completeAfter("ordered()").instantiations).toBeLessThanOrEqual(15_000);
});

test("fluent is at most 7.5 KiB, minified and gzipped", () => {
  expect(bundleSize("fluent")).toBeLessThanOrEqual(7.5 * 1024);
});
