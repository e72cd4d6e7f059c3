import { describe } from "vitest";
import plugin from "../../src/eslint/index.js";
import { inputs } from "./support/ready.js";
import { testSnippets } from "./support/snippets.js";

const [, entries, settings] = plugin.configs.libraries.rules["stepchain/order"];

/** The entry that an earlier manual gave for what `orders.knex` now covers. */
const transactions = {
  type: { from: "package", package: "knex", name: "Transaction" },
  order: "commit | rollback",
  startedBy: ["transaction"],
  resource: true,
};

describe("configs.libraries", () =>
  testSnippets("order", {
    options: [[...entries, transactions], settings],
    messageId: "refused",
    files: {
      "context.ts": `// @ts-nocheck
        import { router, type Database } from "not-installed";
        export const route = router.route;
        export declare const context: { db: Database; cache: Database };`,
    },
    prelude: `import type { Knex } from "knex"; import { context, route } from "./context.js";${inputs}
      declare const knex: Knex, db: import("kysely").Kysely<{ users: { id: number } }>, loose: any;
      declare function scope(query: Knex.QueryBuilder): void;`,
    right: [
      // No filter on any path
      `await knex("users").del(); await db.updateTable("users").set({ id }).execute();`,
      `const query = knex("users").update({ name }); if (dry) query.limit(1); await query;`,
      `const all = db.deleteFrom("users"); if (id) await all.where("id", "=", id).execute(); else await all.execute();`,
      `use(knex); await knex("users").del(); await settle(knex("users").del());`,
      // An `any` that was written, or that is no builder
      `await loose.deleteFrom("users").execute(); await context.cache.delete("a");`,
      `// @ts-expect-error\ndb.misspelt().deleteFrom("users");`,
      `const app = { transaction: (run: (trx: Knex.Transaction) => Promise<void>) => knex.transaction(run) }; await app.transaction(async (trx) => { await trx("users"); });`,
    ],
    wrong: [
      `const query = knex("users"); if (id) query.where({ id }); «await query.del()»;`,
      `const query = knex("users"); if (id) scope(query); «await query.del()»;`,
      `const query = knex("users"); if (id) query.modify(scope); «await query.del()»;`,
      `«await knex("users").where({}).del()»;`,
      `await db.deleteFrom("users").$if(dry, (query) => query.where("id", "=", 1)).«execute»();`,
      `await db.«unused|deleteFrom»("users");`,
      // Once, although two entries find it
      `const trx = await knex.«unfinished|transaction»(); await trx("users"); await trx.commit();`,
      // Once for the file
      `await context.db.«unresolved|deleteFrom»("users").execute(); await context.db.deleteFrom("teams").execute();`,
      `await context.«unresolved|db»("users").where({ id }).del();`,
      `const { db: other } = context; await other.«unresolved|update»(name).set({ id });`,
      `// @ts-expect-error\nroute(({ ctx }) => ctx.db.«unresolved|deleteFrom»("users").execute());`,
    ],
  }));
