import { expect, test } from "vitest";
import { bundleSize } from "../bench/bundle.js";
import { fiftyStates, fiveStates } from "../bench/machine-programs.js";
import { costOver } from "../support/compiler.js";

test("five states take at most 4,000 instantiations", async () => {
  const { instantiations, diagnostics } = await costOver(fiveStates.stepchain);
  expect(diagnostics).toEqual([]);
  expect(instantiations).toBeLessThanOrEqual(4000);
});

test("fifty states with 200 moves compile, with a chain through all of them", async () => {
  const source = `${fiftyStates.checked}\nexport const state: "s0" = ${fiftyStates.chain(50)}.state;`;
  const { instantiations, diagnostics } = await costOver({ ...fiveStates.stepchain, source });
  expect(diagnostics).toEqual([]);
  expect(instantiations).toBeLessThanOrEqual(20_000);
});

test("it is at most 2.5 KiB, minified and gzipped", () => {
  expect(bundleSize("machine")).toBeLessThanOrEqual(2.5 * 1024);
});
