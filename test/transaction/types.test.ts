import { expect, test } from "vitest";
import { kyselyUpdates, oneWrongUpdate, stepchainUpdates } from "../bench/transactions-types.js";
import { compile, costOver } from "../support/compiler.js";

test("100 updates cost at most a third of Kysely's instantiations, with a wrong one too", async () => {
  const costs = [];
  for (const program of [kyselyUpdates, stepchainUpdates, oneWrongUpdate])
    costs.push(await costOver(program));
  expect(costs.map(({ diagnostics }) => diagnostics.map(({ code }) => code))).toEqual([
    [],
    [],
    [2339],
  ]);
  const [kysely, ...ours] = costs.map(({ instantiations }) => instantiations);
  expect(Math.max(...ours)).toBeLessThanOrEqual(kysely / 3);
});

test("a consumer with no Node or DOM types can export chains, with declarations", async () => {
  const source = `import { type Driver, json, sqlite, transaction } from "stepchain/transaction";
    export interface Schema { users: { id: number; tags: string[] } }
    declare const driver: Driver;
    export const wrapped = sqlite({ prepare: () => ({ run: () => ({ changes: 1 }) }) });
    export const marked = json(["a"]);
    export const untyped = transaction(driver).updateTable("t");
    export const half = transaction<Schema>(driver).updateTable("users").row(1);
    export const whole = half.column("tags", marked).getTransaction();
    export const results = [whole.execute(), whole.toSQL(), whole.execute];`;
  const options = { declaration: true, skipLibCheck: false };
  expect(await compile({ "consumer.ts": source }, { options })).toEqual([]);
});
