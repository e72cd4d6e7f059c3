import { expect, test } from "vitest";
import { allFieldsSet, oneFieldMissing, strictBuilder } from "../bench/builder-types.js";
import { costOver, typeCost } from "../support/compiler.js";

async function measure(program) {
  const { instantiations, diagnostics } = await costOver(program);
  return { cost: instantiations, messages: diagnostics.map(({ message }) => message) };
}

test("setting 50 fields costs at most 10,000 instantiations", async () => {
  const { cost, messages } = await measure(allFieldsSet);
  expect(messages).toEqual([]);
  expect(cost).toBeLessThanOrEqual(10_000);
});

test("leaving one out stays within the same budget, and names it", async () => {
  const { cost, messages } = await measure(oneFieldMissing);
  expect(messages).toEqual([expect.stringContaining('MissingFields<"field49">')]);
  expect(cost).toBeLessThanOrEqual(10_000);
});

test("the StrictBuilder chain that it is compared with compiles", async () => {
  expect((await typeCost(strictBuilder.source)).diagnostics).toEqual([]);
});
