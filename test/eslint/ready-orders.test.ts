import { drizzle } from "./support/drizzle.js";
import { inputs, ready } from "./support/ready.js";

ready("kysely", {
  prelude: `import { type DeleteQueryBuilder, type DeleteResult, type Kysely, sql } from "kysely";${inputs}
    interface Tables { users: { id: number; name: string } }
    type Delete = DeleteQueryBuilder<Tables, "users", DeleteResult>;
    declare const db: Kysely<Tables>;
    declare function scoped(query: Delete): Delete;
    declare function mine(): Delete;
    declare function retry<Result>(query: { execute(): Promise<Result> }): Promise<Result>;
    declare function log<Query extends { compile(): unknown }>(query: Query): Query;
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
    `await db.deleteFrom("users").$call(scoped).returningAll().execute();`,
    `await scoped(db.deleteFrom("users")).execute(); await own().execute(); await mine().execute();`,
    `await ids.reduce((query, one) => query.where("id", "!=", one), everyone()).execute();`,
    `return (query: Delete) => query.returningAll().execute();`,
    `use(db.deleteFrom("users").compile().sql, sql\`explain \${everyone()}\`);`,
    `const compiled = everyone().compile(), { query } = everyone().compile(); use(compiled.sql, query, everyone().compile().query);`,
    `await db.updateTable("users").innerJoin("users as old", "old.id", "users.id").set({ name }).execute();`,
    `await retry(own()); await retry(everyone().where("id", "=", 1)); await log(everyone()).where("id", "=", 1).execute();`,
    `await db.with("gone", (it) => it.deleteFrom("users").where("id", "=", 1).returningAll()).selectFrom("gone").selectAll().execute();`,
    // Filters that cannot be empty
    `await own().$if(dry, (query) => query.where("id", "=", 1)).execute();`,
    `await everyone().$if(dry, (query) => query.where("id", "=", 1)).where("name", "=", "").execute();`,
    `await everyone().$if(dry, (query) => query.where("id", "=", 1)).$if(!dry, (query) => query.where("id", "=", 2)).execute();`,
    `if (!id && !name) return; await everyone().$if(!!id, (query) => query.where("id", "=", id!)).$if(Boolean(name), (query) => query.where("name", "=", name!)).execute();`,
    `await everyone().$if(true, (query) => query.where("id", "=", 1)).execute(); await everyone().$if(dry, scoped).execute();`,
    `if (ids.length === 0) return; await everyone().where((eb) => eb.and(ids.map((one) => eb("id", "!=", one)))).execute();`,
    `await everyone().where((eb) => eb.or(ids.map((one) => eb("id", "=", one)))).execute();`,
    `await everyone().where((eb) => eb.and({ id: 1, name })).execute(); await everyone().where((eb) => eb("id", "=", 1).and("name", "=", "")).execute();`,
    `await everyone().$if(dry, (query) => { query = query.where("id", "=", 1); return query; }).$if(!dry, (query) => query.where("id", "=", 2)).execute();`,
    `await everyone().$if(Array.isArray(id), (query) => query.where("id", "=", 1)).$if(!Array.isArray(id), (query) => query.where("id", "=", 2)).execute();`,
    // Results that are used
    `let query = db.selectFrom("users").selectAll(); if (id) query = query.where("id", "=", id); return query.execute();`,
    `const query = db.insertInto("users").values({ id: 1, name: "" }); if (!dry) await query.execute();`,
    `const queries = [own()]; queries.push(own()); queries.pop(); return own();`,
    `const query = own(); use(() => query.execute()); await Promise.all(ids.map(() => own().execute()));`,
    `await db.transaction().execute(async (trx) => { await sql\`select 1\`.execute(trx); }); await db.destroy();`,
    `await db.schema.createTable("t").addColumn("id", "integer", (column) => column.notNull()).execute();`,
    `const later = async () => own(); await (await later()).execute(); own().$call((query) => use(query));`,
  ],
  wrong: [
    `await db.deleteFrom("users").«execute»();`,
    `return db.updateTable("users").set({ name }).returningAll().«executeTakeFirstOrThrow»();`,
    `await db.withSchema("a").with("u", (it) => it.selectFrom("users").select("id")).deleteFrom("users").«execute»();`,
    `await db.transaction().execute((trx) => trx.deleteFrom("users").«execute»());`,
    `let query = db.deleteFrom("users"); if (id) query = query.where("id", "=", id); await query.«execute»();`,
    `const query = db.deleteFrom("users"); query.«unused|where»("id", "=", 1); await query.«execute»();`,
    `const query = everyone(); await (id ? query.where("id", "=", id) : query).«execute»();`,
    `let query = everyone(); for (const one of ids) query = query.where("id", "!=", one); await query.«execute»();`,
    `let query = everyone(); ids.forEach((one) => { query = query.where("id", "!=", one); }); await query.«execute»();`,
    `await db.deleteFrom("users").where("id", "=", 1).clearWhere().«execute»();`,
    `const query = everyone(); try { use(); } finally { await query.«execute»(); }`,
    `const query = everyone(); use(() => query.«execute»());`,
    `await (dry ? undefined : db)?.deleteFrom("users").«execute»();`,
    `for await (const row of db.deleteFrom("users").returningAll().«stream»()) use(row);`,
    `return <Row extends Tables>(any: Kysely<Row>) => any.deleteFrom("users").«execute»();`,
    // Run by other code
    `await retry(db.«deleteFrom»("users"));`,
    `const query = db.updateTable("users").set({ name }); await retry(«query»);`,
    `await db.executeQuery(everyone().«compile»());`,
    `const compiled = everyone().«compile»(); use(compiled.sql, compiled.parameters);`,
    `await db.with("gone", (it) => it.deleteFrom("users").«returningAll»()).selectFrom("gone").selectAll().execute();`,
    // A filter that may be empty or skipped
    `await everyone().$if(dry, (query) => query.where("id", "=", 1)).«execute»();`,
    `await everyone().$if(!!id, (query) => query.where("id", "=", id!)).$if(name !== undefined, (query) => { return query.where("name", "=", name!); }).«execute»();`,
    `await everyone().$if(dry, (query) => query.returningAll()).«execute»();`,
    `await everyone().where((eb) => eb.and(ids.map((one) => eb("id", "!=", one)))).«execute»();`,
    `await everyone().where((eb) => eb.and({ id, name })).«execute»();`,
    `await everyone().where(({ eb, and }) => { const all = []; if (id) all.push(eb("id", "=", id)); return and(all); }).«execute»();`,
    // A dropped result
    `const query = db.selectFrom("users").selectAll(); if (id) query.«unused|where»("id", "=", id); await query.execute();`,
    `const query = own(); if (name) query.«unused|where»("name", "=", name); await query.execute();`,
    `const query = db.selectFrom("users"); dry && query.orderBy("id").«unused|limit»(1); ids.forEach((one) => query.«unused|where»("id", "=", one)); return query;`,
    `return (query: Delete) => { «unused|scoped(query)»; return query.execute(); };`,
    `await db.selectFrom("users").innerJoin("users as b", (join) => { join.«unused|on»("b.id", "=", 1); return join; }).execute();`,
    `await db.insertInto("users").values({ id: 1, name: "" }).onConflict((on) => { on.«unused|column»("id"); return on.doNothing(); }).execute();`,
    `db.«unused|withSchema»("app");`,
    // Never run
    `await db.deleteFrom("users").«unused|where»("id", "=", 1);`,
    `db.insertInto("users").«unused|values»({ id: 1, name: "" });`,
    `const result = await db.updateTable("users").set({ name }).«unused|where»("id", "=", 1); use(result);`,
    `let query = db.updateTable("users").set({ name }); if (id) query = query.«unused|where»("id", "=", id); await query;`,
    `await «unused|own()»;`,
    `await Promise.all(ids.map((one) => everyone().«unused|where»("id", "=", one)));`,
    `await db.transaction().execute(async (trx) => trx.deleteFrom("users").«unused|where»("id", "=", 1));`,
    `await db.mergeInto("users").using("users as b", "b.id", "users.id").whenMatched().«unused|thenDelete»();`,
    `await db.schema.«unused|dropTable»("users");`,
    `await «unused|sql\`delete from users\`»;`,
    `const trx = await db.startTransaction().execute(); await trx.«unused|commit»();`,
  ],
});

ready("knex", {
  prelude: `import assert from "node:assert"; import type { Knex } from "knex";${inputs}
    declare const knex: Knex;
    declare function scope(query: Knex.QueryBuilder): void;
    const users = () => knex("users");
    const active = () => knex("users").whereNull("deleted");
    const tables = (db: Knex) => ({ users: db("users"), active: db("users").whereNull("deleted") });
    declare const typed: { users(): Knex.QueryBuilder; ofTeam(team: number): Knex.QueryBuilder; current: Knex.QueryBuilder };
    declare function typedTables(db: Knex): { users: Knex.QueryBuilder };
    declare function from(table: string): Knex.QueryBuilder;`,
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
    `await knex("users").innerJoin("teams", "teams.id", "users.team").update({ name }); await knex("users").join("teams", "a", "b").del();`,
    `await tables(knex).active.del(); await tables(knex).users.where({ id }).del(); await typed.ofTeam(1).del(); await typed.current.del();`,
    `const all = tables(knex); all.users.where({ id }); await all.users.del();`,
    `await settle(users().where({ id }).del()); await settle(users().select());`,
    // Filters that cannot be empty
    `await users().where({}).select(); await users().where({}).where({ id }).del(); await users().where({ id, ...(name && { name }) }).del();`,
    `return async (filter: { id: number; name?: string }) => { await users().where(filter).del(); };`,
    `return async (filter: { id?: number }) => { if (Object.keys(filter).length === 0) return; await users().where(filter).del(); };`,
    `const filter: { id?: number; name?: string } = {}; if (id) filter.id = id; else filter.name = name; await users().where(filter).del();`,
    `return async (filter: Record<"id", string>, other: Record<string, string>) => { await users().where(filter).del(); if (Object.keys(other).length) await users().where(other).del(); };`,
    `const filter = {}; Object.assign(filter, { id }); await users().where(filter).del();`,
    `await users().where((inner) => { if (id) inner.where({ id }); else inner.whereNull("id"); }).del();`,
    `if (!ids.length) return; await users().where((inner) => { for (const one of ids) inner.orWhere({ one }); }).del();`,
    // Run on some path
    `const query = users().insert({ name }); if (!dry) await query;`,
    `const query = users(); query.insert({ name }).onConflict("id").merge(); return query;`,
    `const query = users().where({ id }); query.update({ name }); query.returning("id"); await query;`,
    `users().insert({ name }).then(use, use); users().where({ id }).del().asCallback(use); users().insert({}).toSQL();`,
    `return (query: Knex.QueryBuilder) => { query.where({ id }).del(); typed.current.insert({}); };`,
    `await Promise.all(ids.map((one) => users().insert({ one }))); const all = ids.map((one) => users().insert({ one })); await Promise.all(all);`,
    `const trx = await knex.transaction(); trx.commit(); users().select();`,
    `await knex.transaction((trx) => trx("users").insert({ name }));`,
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
    // Where the chain starts
    `«await tables(knex).users.del()»;`,
    `«await typedTables(knex).users.update({ name })»;`,
    `«await typed.users().del()»; «await from("users").del()»;`,
    `return class { get users() { return knex("users"); } async clear() { «await this.users.del()»; } };`,
    // Run by other code
    `await settle(users().«del»()); await Promise.resolve(users().«del»());`,
    `await knex.with("gone", users().del().«returning»("id")).select().from("gone");`,
    // A filter that may be empty
    `«await users().where({}).del()»;`,
    `«await users().where(id ? { id } : {}).update({ name })»;`,
    `«await users().where({ ...(id && { id }), ...(name ? { name } : {}) }).del()»;`,
    `const filter: { id?: number } = {}; if (id) filter.id = id; «await users().where(filter).del()»;`,
    `return async (filter: { id?: number }) => { «await users().where(filter).del()»; };`,
    `return async (filter: Record<string, string>) => { «await users().where(filter).del()»; };`,
    `return async ({ filter }: { filter: { [column: string]: unknown } }) => { «await users().where({ ...filter }).del()»; };`,
    `«await users().where((inner) => { for (const one of ids) inner.orWhere({ one }); }).del()»;`,
    `«await users().where(function () { if (id) this.where({ id }); }).del()»;`,
    `«await users().modify((query) => { if (id) query.where({ id }); }).del()»;`,
    // Never run
    `users().where({ id }).«unused|del»();`,
    `knex.insert({ name }).into("users").onConflict("id").«unused|merge»();`,
    `const query = users().update({ name }); if (id) query.«unused|where»({ id });`,
    `ids.forEach((one) => users().«unused|insert»({ one }));`,
    `await ids.map((one) => users().«unused|insert»({ one }));`,
    `void active().«unused|update»({ name });`,
    `await knex.transaction(async (trx) => { trx("users").«unused|insert»({ name }); });`,
  ],
});

ready("drizzle", drizzle);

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
