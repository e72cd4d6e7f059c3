import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile, compilers } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";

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

test.each(compilers)("a driver of no schema fits any, on TypeScript %s", async (version) => {
  const source = `import { type Driver, type DriverFor, transaction } from "stepchain/transaction";
    interface Schema { items: { sku: string; n: number } }
    declare const loose: Parameters<typeof transaction>[0];
    declare const wider: DriverFor<Schema & { log: { id: number } }>;
    declare const other: DriverFor<{ log: { id: number } }>;
    declare const items: Schema["items"][];
    export const drivers: [Driver, typeof loose] = [loose, wider];
    export const generic = <Own>(driver: DriverFor<Own>, plain: Driver) => [transaction<Own>(driver), transaction<Own>(plain)];
    transaction(loose).updateTable("any").row(1).column("at all", 1);
    transaction<Schema>(wider);
    // @ts-expect-error: is not assignable to parameter of type 'DriverFor<Schema>'
    transaction<Schema>(other);
    // @ts-expect-error: '"items"' is not assignable to parameter of type '"log"'
    transaction(other).updateTable("items");
    // @ts-expect-error: Write<["sku"]>
    transaction<Schema>(loose).updateTable("items").rows(items, { key: "sku" });
    // @ts-expect-error: Write<["n"]>
    transaction<Schema>(loose).updateTable("items").rows(items, { key: ["sku"], columns: "n" });`;
  expect(await unexpectedResults({ "consumer.ts": source }, { version })).toEqual([]);
});

// What TypeScript emitted for a library when the order had no `rows`.
const released = readFileSync(new URL("support/released.d.ts.txt", import.meta.url), "utf8");

const importing = `import type { StepAfter } from "stepchain";
  import { type Driver, type Transaction, transaction } from "stepchain/transaction";
  import { factory, rename, row, type S, table, whole } from "./library.js";
  declare const driver: Driver;`;

const resultsOf = (source, version) =>
  unexpectedResults(
    { "library.d.ts": released, "consumer.ts": `${importing}\n${source}` },
    { version },
  );

test.each(compilers)(
  "steps that a library declared on 0.1.0 go on, on TypeScript %s",
  async (version) => {
    const source = `export const continued: Transaction[] = [
      factory(driver).updateTable("users").row(1).column("name", "a").getTransaction(),
      table().$each([1, 2], (step, id) => rename(step.row(id))).getTransaction(),
      whole().$fork().$if(true, (step) => rename(step)).getTransaction(),
    ];
    // @ts-expect-error: Property 'row' does not exist on type 'Step<"column",
    row().row(2);
    // @ts-expect-error: 'number' is not assignable to parameter of type 'string'
    row().column("name", 1);`;
    expect(await resultsOf(source, version)).toEqual([]);
  },
);

test.each(compilers)("they mix with steps of today's order, on TypeScript %s", async (version) => {
  const source = `const fresh = () => transaction<S>(driver).updateTable("users").row(1);
    type UserRow = StepAfter<typeof transaction<S>, "updateTable row", { table: "users" }>;
    const own = (step: UserRow) => step.column("name", "c");

    export const handedToLibrary: Transaction[] = [
      rename(fresh()).getTransaction(),
      own(fresh()).$if(true, (step) => rename(step)).getTransaction(),
      own(fresh()).$each([1, 2], (step, id) => rename(step.row(id))).getTransaction(),
    ];
    export const takenFromLibrary: Transaction = own(row()).getTransaction();
    let chain = own(fresh());
    chain = rename(chain.row(2));`;
  expect(await resultsOf(source, version)).toEqual([]);
});
