import { expect, test } from "vitest";
import { compile, compilers } from "../../support/compiler.js";

test.each(compilers)(
  "drivers and their chains can be exported, on TypeScript %s",
  async (version) => {
    const source = `import type { NodePgDatabase } from "drizzle-orm/node-postgres";
    import { integer, jsonb, pgTable } from "drizzle-orm/pg-core";
    import { custom, drizzle, transaction } from "stepchain/transaction";
    declare const db: NodePgDatabase;
    const users = pgTable("users", { id: integer().generatedAlwaysAsIdentity(), settings: jsonb() });
    export const driver = drizzle(db, { users });
    export const half = transaction(driver).updateTable("users").row(1);
    export const whole = half.column("settings", {});
    export const other = custom({ engine: "sqlite", query: () => ({ rows: [], rowCount: 0 }) });`;
    const options = { declaration: true, types: ["node"] };
    expect(await compile({ "consumer.ts": source }, { version, options })).toEqual([]);
  },
);
