import { expect, test } from "vitest";
import { kyselyUpdates, oneWrongUpdate, stepchainUpdates } from "../bench/transactions-types.js";
import { costOver } from "../support/compiler.js";

test("100 updates cost at most 0.28 of Kysely's instantiations, with a wrong one too", async () => {
  const costs = [];
  for (const program of [kyselyUpdates, stepchainUpdates, oneWrongUpdate])
    costs.push(await costOver(program));
  expect(costs.map(({ diagnostics }) => diagnostics.map(({ code }) => code))).toEqual([
    [],
    [],
    [2339],
  ]);
  const [kysely, ...ours] = costs.map(({ instantiations }) => instantiations);
  expect(Math.max(...ours)).toBeLessThanOrEqual(kysely * 0.28);
});
