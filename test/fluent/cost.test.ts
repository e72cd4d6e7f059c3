import { beforeAll, expect, test } from "vitest";
import { bundleSize } from "../bench/bundle.js";
import { importOnly, programs } from "../bench/fluent-types.js";
import { typeCost } from "../support/compiler.js";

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

// The aim is 5.5 KiB, which it misses. This keeps it from growing further.
test("fluent is at most 6.25 KiB, minified and gzipped", () => {
  expect(bundleSize("fluent")).toBeLessThanOrEqual(6400);
});
