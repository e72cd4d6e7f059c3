import { beforeAll, describe, expect, test } from "vitest";
import * as sources from "../bench/transactions-types.js";
import { compile, typeCost } from "../support/compiler.js";

async function costOf(work, baseline) {
  const [whole, base] = await Promise.all([typeCost(work), typeCost(baseline)]);
  expect([...whole.diagnostics, ...base.diagnostics]).toEqual([]);
  return whole.instantiations - base.instantiations;
}

describe("100 updates over 50 tables", () => {
  let share = Number.NaN;
  beforeAll(async () => {
    const ours = await costOf(sources.stepchainUpdates, sources.stepchainBaseline);
    share = ours / (await costOf(sources.kyselyUpdates, sources.kyselyBaseline));
  });

  // The target is not met. When it is, this test says so, and the one below can go.
  test.fails("cost at most a third of Kysely's instantiations", () => {
    expect(share).toBeLessThanOrEqual(1 / 3);
  });

  test("cost no more than they do now", () => {
    expect(share).toBeLessThanOrEqual(0.44);
  });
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
