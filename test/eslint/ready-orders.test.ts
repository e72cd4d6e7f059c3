import { describe } from "vitest";
import plugin from "../../src/eslint/index.js";
import { testSnippets } from "./support/snippets.js";

const inputs = `
declare const id: number | undefined, name: string | undefined, ids: number[], dry: boolean;
declare function use(...values: unknown[]): void;`;

const ready = (name, snippets) =>
  describe(name, () =>
    testSnippets("order", { ...snippets, messageId: "refused", options: [plugin.orders[name]] }),
  );

ready("kysely", {
  prelude: `import { type DeleteQueryBuilder, type DeleteResult, type Kysely, sql } from "kysely";${inputs}
    interface Tables { users: { id: number; name: string } }
    type Delete = DeleteQueryBuilder<Tables, "users", DeleteResult>;
    declare const db: Kysely<Tables>;
    declare function scoped(query: Delete): Delete;
    declare function mine(): Delete;
    const own = () => db.deleteFrom("users").where("id", "=", 1);
    const everyone = () => db.deleteFrom("users");`,
  right: [
    `await db.deleteFrom("users").where("id", "=", 1).execute();`,
    `await db.updateTable("users").where("id", "=", 1).set({ name }).returningAll().executeTakeFirst();`,
    `await db.updateTable("users").set({ name }).whereRef("id", "=", "id").execute();`,
    `await db.selectFrom("users").selectAll().execute(); new Map().delete(1);`,
    `await db.insertInto("users").values({ id: 1, name: "" }).onConflict((on) => on.doUpdateSet({ name })).execute();`,
    `let query = db.deleteFrom("users").where("id", ">", 1); if (name) query = query.where("name", "=", name); await query.execute();`,
    `let query = everyone(); if (id) query = query.where("id", "=", id); else query = query.where("id", "in", ids); await query.execute();`,
    `let query = everyone(); if (id) query = query.where("id", "=", id); else return; await query.execute();`,
    `if (!id && !name) throw new Error(); let query = everyone(); if (id) query = query.where("id", "=", id); if (name) query = query.where("name", "=", name); await query.execute();`,
    `if (ids.length === 0) return; let query = everyone(); for (const one of ids) query = query.where("id", "!=", one); await query.execute();`,
    `const query = everyone().where("id", "=", 1); if (dry) return; await query.execute();`,
    `await db.deleteFrom("users").$if(dry, (query) => query.where("id", "=", 1)).execute();`,
    `await db.deleteFrom("users").$call(scoped).returningAll().execute();`,
    `await scoped(db.deleteFrom("users")).execute(); await own().execute(); await mine().execute();`,
    `await ids.reduce((query, one) => query.where("id", "!=", one), everyone()).execute();`,
    `return (query: Delete) => query.returningAll().execute();`,
    `use(db.deleteFrom("users").compile().sql, sql\`explain \${everyone()}\`);`,
  ],
  wrong: [
    `await db.deleteFrom("users").«execute»();`,
    `return db.updateTable("users").set({ name }).returningAll().«executeTakeFirstOrThrow»();`,
    `await db.withSchema("a").with("u", (it) => it.selectFrom("users").select("id")).deleteFrom("users").«execute»();`,
    `await db.transaction().execute((trx) => trx.deleteFrom("users").«execute»());`,
    `let query = db.deleteFrom("users"); if (id) query = query.where("id", "=", id); await query.«execute»();`,
    `const query = db.deleteFrom("users"); query.where("id", "=", 1); await query.«execute»();`,
    `const query = everyone(); await (id ? query.where("id", "=", id) : query).«execute»();`,
    `let query = everyone(); for (const one of ids) query = query.where("id", "!=", one); await query.«execute»();`,
    `let query = everyone(); ids.forEach((one) => { query = query.where("id", "!=", one); }); await query.«execute»();`,
    `await db.deleteFrom("users").where("id", "=", 1).clearWhere().«execute»();`,
    `const query = everyone(); try { use(); } finally { await query.«execute»(); }`,
    `const query = everyone(); use(() => query.«execute»());`,
    `await (dry ? undefined : db)?.deleteFrom("users").«execute»();`,
    `for await (const row of db.deleteFrom("users").returningAll().«stream»()) use(row);`,
    `return <Row extends Tables>(any: Kysely<Row>) => any.deleteFrom("users").«execute»();`,
  ],
});

ready("knex", {
  prelude: `import assert from "node:assert"; import type { Knex } from "knex";${inputs}
    declare const knex: Knex;
    declare function scope(query: Knex.QueryBuilder): void;
    const users = () => knex("users");
    const active = () => knex("users").whereNull("deleted");`,
  right: [
    `await knex("users").where({ id }).del(); await knex("users").update({ name }).whereIn("id", ids);`,
    `await knex.where({ id }).from("users").delete();`,
    `await knex("users").select(); await knex("users").insert({ name }).onConflict("id").merge(); await knex("users").truncate();`,
    `const query = knex("users").del(); query.where({ id }); await query;`,
    `const query = users(); if (id) query.where({ id }); else query.whereRaw("true"); await query.del();`,
    `await knex("users").modify(scope).del();`,
    `await knex("users").modify(function () { this.where({ id }); }).update({ name });`,
    `const query = knex("users"); scope(query); await query.del();`,
    `await active().del();`,
    `assert(id); const query = users(); if (id) query.where({ id }); await query.del();`,
    `const query = users(); if (typeof id === "number") query.where({ id }); if (typeof id !== "number") return; await query.del();`,
    `return async (filter: object) => { if (!("id" in filter)) return; const query = users(); if ("id" in filter) query.where(filter); await query.del(); };`,
    `return async (filter: object) => { if (Object.keys(filter).length === 0) return; const query = users(); for (const [key, value] of Object.entries(filter)) query.where(key, value); await query.del(); };`,
    `return async (some: Set<number>) => { if (!some.size) return; const query = users(); for (const one of some) query.orWhere({ one }); await query.del(); };`,
    `const one = () => knex("users").modify(scope); const two = () => { const query = users(); query.modify(scope); return query; }; await one().del(); await two().del();`,
    `await knex("users").where((inner) => inner.where({ id }).orWhere({ name })).del();`,
    `await knex("users").del().not.where({ id });`,
    `const base = users().where({ id }); await base.clone().del(); await base.clone().count();`,
    `use(knex("users").del().toSQL(), knex("users").del().toString());`,
    `return [(query: Knex.QueryBuilder) => query.del().then(use), (query: Knex.QueryInterface) => query.del().then(use)];`,
    `return () => knex("users").del();`,
  ],
  wrong: [
    `«await knex("users").del()»;`,
    `«await knex.delete().from("users")»;`,
    `«await knex<{ name: string }>("users").update({ name }).returning("name")»;`,
    `«await users().increment("age", 1)»;`,
    `const table = () => knex("users").withSchema("app"); «await table().del()»;`,
    `await Promise.all(ids.map((one) => knex("users").«update»({ id: one })));`,
    `knex("users").del().«then»(use);`,
    `knex("users").del().«catch»(use);`,
    `const query = knex("users"); if (id) query.where({ id }); «await query.del()»;`,
    `const query = knex("users").del(); for (const one of ids) query.orWhere({ id: one }); «await query»;`,
    `const base = users(); base.clone().where({ id }); «await base.del()»;`,
    `«await users().where({ id }).clearWhere().del()»;`,
    `await knex.transaction(async (trx) => { «await trx("users").del()»; });`,
    `«await knex("users").del().transacting(await knex.transaction())»;`,
    `return knex("users").«del»();`,
    `return (): Promise<number> => knex("users").«del»();`,
    `await Promise.all([knex("users").«del»(), knex("users").where({ id }).del()]);`,
  ],
});

ready("drizzle", {
  prelude: `import { eq } from "drizzle-orm";
    import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
    import * as my from "drizzle-orm/mysql-core";
    import type { MySql2Database } from "drizzle-orm/mysql2";
    import type { NodePgDatabase } from "drizzle-orm/node-postgres";
    import * as pg from "drizzle-orm/pg-core";
    import * as lite from "drizzle-orm/sqlite-core";${inputs}
    const users = pg.pgTable("users", { id: pg.integer(), name: pg.text() });
    const notes = lite.sqliteTable("notes", { id: lite.integer() });
    const posts = my.mysqlTable("posts", { id: my.int() });
    declare const db: NodePgDatabase, sqlite: BetterSQLite3Database, mysql: MySql2Database;
    const first = eq(users.id, 1);
    function scoped<Query extends pg.PgDelete>(query: Query) { return query.where(first); }`,
  right: [
    `await db.delete(users).where(first); await db.update(users).set({ name }).where(first).returning();`,
    `await db.delete(users).returning().where(first);`,
    `await db.select().from(users); await db.insert(users).values({}).onConflictDoUpdate({ target: users.id, set: { name } });`,
    `new Map().delete(1); new URLSearchParams().delete("a"); await ({ async update() {} }).update();`,
    `const query = db.delete(users); query.where(first); await query;`,
    `let query = db.delete(users).$dynamic(); query = id ? query.where(first) : query.where(first); await query;`,
    `await scoped(db.delete(users).$dynamic());`,
    `return async <Query extends pg.PgDelete>(query: Query) => { await query.returning(); };`,
    `sqlite.delete(notes).where(eq(notes.id, 1)).run(); await mysql.update(posts).set({ id }).where(eq(posts.id, 1));`,
    `use(db.delete(users).toSQL());`,
  ],
  wrong: [
    `«await db.delete(users)»;`,
    `«await db.update(users).set({ name })»;`,
    `const [row] = «await db.update(users).set({ name }).returning({ id: users.id })»; use(row);`,
    `await db.delete(users).«execute»();`,
    `db.delete(users).«prepare»("all");`,
    `let query = db.delete(users).$dynamic(); if (id) query = query.where(first); «await query»;`,
    `await db.transaction(async (tx) => { «await tx.delete(users)»; });`,
    `await db.transaction((tx) => tx.«delete»(users));`,
    `const update = db.update(users); «await update.set({ name })»;`,
    `sqlite.delete(notes).«run»();`,
    `sqlite.update(notes).set({ id }).returning().«all»();`,
    `«await mysql.delete(posts).limit(5)»;`,
    `return db.«delete»(users);`,
  ],
});

ready("nodeCrypto", {
  prelude: `import * as crypto from "node:crypto";
    import { createReadStream } from "node:fs";${inputs}
    declare const key: Buffer, data: Buffer;
    const hash = () => crypto.createHash("sha256");
    const cipher = () => crypto.createCipheriv("aes-256-gcm", key, key);
    const decipher = () => crypto.createDecipheriv("aes-256-gcm", key, key);`,
  right: [
    `use(hash().update(data).digest("hex"), hash().digest());`,
    `const h = hash(); for (const one of ids) { if (one < 0) return; h.update(data); } use(h.digest());`,
    `const h = hash().update(data); use(h.copy().digest()); h.update(data); use(h.digest());`,
    `const h = hash(); createReadStream("").on("data", (chunk) => h.update(chunk)).on("end", () => use(h.digest()));`,
    `const h = hash(); h.write(data); h.end(); use(h.read());`,
    `const c = cipher(); c.setAAD(data); use(Buffer.concat([c.update(data), c.final()]), c.getAuthTag());`,
    `const c = cipher(); c.write(data); c.end(); use(c.getAuthTag());`,
    `const c = cipher(); createReadStream("").pipe(c); use(c.getAuthTag());`,
    `const d = decipher(); d.setAuthTag(key); d.setAAD(data); let text = d.update("", "hex", "utf8"); text += d.final("utf8"); return text;`,
    `const d = decipher(); try { return d.update("", "hex", "utf8") + d.final("utf8"); } catch { return null; }`,
    `use(crypto.createSign("sha256").update(data).sign(key));`,
  ],
  wrong: [
    `const h = hash(); use(h.digest()); h.«update»(data);`,
    `const h = crypto.createHmac("sha256", key).update(data); use(h.digest("hex"), h.«digest»());`,
    `const h = hash(); for (const _ of ids) use(h.«update»(data).digest());`,
    `const h = hash(); return ids.map(() => h.«update»(data).digest());`,
    `const h = hash(); h.digest(); h.«copy»();`,
    `const c = cipher(); use(c.update(data), c.«getAuthTag»(), c.final());`,
    `const c = cipher(); c.update(data); c.«setAAD»(data); c.final();`,
    `const c = crypto.createCipheriv("aes-256-cbc", key, key); return c.«unfinished|update»(data);`,
    `const d = decipher(); d.update(data); d.final(); d.«setAuthTag»(key);`,
    `const s = crypto.createSign("sha256"); s.sign(key); s.«update»(data);`,
  ],
});
