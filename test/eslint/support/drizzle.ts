import { inputs } from "./ready.js";

/** The same snippets serve for each version of Drizzle. */
export const drizzle = {
  prelude: `import { and, eq, or, type SQL } from "drizzle-orm";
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
    const first = eq(users.id, 1), second = eq(users.name, "");
    declare const filters: SQL[], maybe: SQL | undefined;
    declare function isBlank(value: unknown): boolean;
    const everyone = () => db.select().from(users).$dynamic();
    const paged = <Query extends pg.PgSelect>(query: Query) => query.limit(1);
    function mine<Query extends pg.PgSelect>(query: Query, own = 1): Query { query = query.where(eq(users.id, own)); return paged(query); }
    function only<Query extends pg.PgSelect>(query: Query, filter?: SQL) { return filter ? query.where(filter) : query; }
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
    `await settle(db.delete(users).where(first)); await db.with(db.$with("gone").as(db.delete(users).where(first).returning())).select().from(users);`,
    // Filters that cannot be empty
    `await db.delete(users).where(and(first, maybe)); await db.delete(users).where(or(first, ...filters)); await db.select().from(users).where(maybe);`,
    `const both = and(first, second); await db.delete(users).where(both); await db.delete(users).where(maybe ?? first);`,
    `await db.delete(users).where(id ? first : second); await db.delete(users).where(maybe!);`,
    `if (filters.length === 0) return; await db.delete(users).where(and(...filters));`,
    `if (filters.length > 0) await db.delete(users).where(and(...filters));`,
    `if (!maybe) throw new Error(); await db.delete(users).where(maybe);`,
    `if (!id && !name) return; await db.delete(users).where(and(id ? first : undefined, name ? second : undefined));`,
    `const where = and(...filters); if (!where) return; await db.delete(users).where(where);`,
    `const all = [first]; if (name) all.push(second); await db.delete(users).where(all.length > 0 ? and(...all) : undefined);`,
    `const all: SQL[] = []; all.push(first); if (name) all.push(second); await db.delete(users).where(and(...all));`,
    `const all: SQL[] = []; if (id) all.push(first); if (!all.length) return; await db.delete(users).where(and(...all));`,
    `const all: SQL[] = []; if (Math.random()) all.push(first); else if (name) all.push(second); else throw new Error(); await db.delete(users).where(and(...all));`,
    `if (!id && !name) return; const all: SQL[] = []; if (id) all.push(first); if (name) all.push(second); await db.delete(users).where(and(...all));`,
    `const all: SQL[] = []; use(all); await db.delete(users).where(and(...all));`,
    `let where: SQL | undefined; switch (name) { case "a": where = first; break; default: where = second; } await db.delete(users).where(where);`,
    `let where: SQL | undefined = first; if (name) where = and(where, second); await db.delete(users).where(where);`,
    `const mine = (): SQL | undefined => and(first, second); await db.delete(users).where(mine());`,
    `return async (some: [SQL, ...SQL[]]) => { await db.delete(users).where(and(...some)); };`,
    `return async (check: (value: unknown) => asserts value) => { const must: (value: unknown) => asserts value = check; must(id); await db.delete(users).where(id ? first : undefined); };`,
    `await db.delete(users).where(or(...[1, 2].map((one) => eq(users.id, one))));`,
    `const all = ids.map((one) => eq(users.id, one)); if (isBlank(ids)) return; await db.delete(users).where(or(...all));`,
    `return async (by: { id?: number; name?: string }) => { if (Object.keys(by).length === 0) return; await db.delete(users).where(and(by.id ? first : undefined, by.name ? second : undefined)); };`,
    `if (!id && !name) return; await db.transaction(async (tx) => { await tx.delete(users).where(and(id ? first : undefined, name ? second : undefined)); });`,
    `return async (kind: "a" | "b") => { const all: SQL[] = []; if (kind === "a") all.push(first); else if (kind === "b") all.push(second); await db.delete(users).where(and(...all)); };`,
    `return async (by: { id: 1 } | { name: "" }) => { await db.delete(users).where(and("id" in by ? first : undefined, "name" in by ? second : undefined)); };`,
    `[filters].forEach(async (chunk) => { await db.delete(users).where(or(...chunk)); });`,
    // One where
    `const some = [first], more = [...some, second]; await db.select().from(users).where(and(...some)).$dynamic().where(and(...more));`,
    `let all = first; const query = db.select().from(users).$dynamic(); for (const one of filters) { all = and(all, one)!; query.where(all); } await query;`,
    `let query = db.select().from(users).$dynamic(); if (id) query = query.where(first); else query = query.where(second); await query;`,
    `let query = db.select().from(users).$dynamic(); if (id) query = query.where(first); if (!id) query = query.where(second); await query;`,
    `let query = db.select().from(users).where(first).$dynamic(); if (name) query = query.where(and(first, second)); await query;`,
    `const query = db.select().from(users).$dynamic(); for (const one of ids) use(await query.where(eq(users.id, one)));`,
    `const inner = db.select().from(users).where(first).as("inner"); await db.select().from(inner).where(second);`,
    `const base = () => db.select().from(users).$dynamic(); const one = base().where(first), other = base().where(second); use(await one, await other);`,
    `await paged(everyone()).where(first); await paged(everyone().where(first)); await only(everyone()).where(first);`,
    `await mine(everyone(), 2).where(and(eq(users.id, 2), second));`,
    // Run on some path
    `const query = db.insert(users).values({}); if (!dry) await query;`,
    `db.insert(users).values({}).catch(use); sqlite.insert(notes).values({}).run(); const add = db.insert(users).values({}).prepare("add"); use(add);`,
    `const query = db.delete(users).$dynamic(); scoped(query); await query;`,
    `await db.transaction((tx) => tx.insert(users).values({})); await Promise.all([db.insert(users).values({})]);`,
    `ids.forEach(async () => db.insert(users).values({})); return db.insert(users).values({});`,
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
    `«await mysql.update(posts).set({ id })»;`,
    // Run by other code
    `await settle(db.«delete»(users));`,
    `use(db.$with("gone").as(db.delete(users).«returning»()));`,
    // A filter that may be empty
    `«await db.delete(users).where(id ? eq(users.id, id) : undefined)»;`,
    `«await db.update(users).set({ name }).where(and(...filters))»;`,
    `«await db.delete(users).where(undefined)»; «await db.delete(users).where(maybe)»; «await db.delete(users).where(and())»;`,
    `«await db.delete(users).where(and(id ? first : undefined, or(maybe, name ? second : undefined)))»;`,
    `«await db.delete(users).where(filters.length > 0 ? and(...filters) : undefined)»;`,
    `«await db.delete(users).where(or(...ids.map((one) => eq(users.id, one)))!)»;`,
    `const all: SQL[] = []; if (id) all.push(first); name && all.push(second); «await db.delete(users).where(and(...all))»;`,
    `const all: SQL[] = []; for (const one of ids) all.push(eq(users.id, one)); «await db.delete(users).where(all.length ? or(...all) : undefined)»;`,
    `const all = [id ? first : undefined, maybe].filter(Boolean); «await db.delete(users).where(and(...all))»;`,
    `let where: SQL | undefined; if (id) where = first; if (name) where = and(where, second); «await db.delete(users).where(where)»;`,
    `const where = id ? first : undefined; use(await db.select().from(users).where(where)); sqlite.delete(notes).where(where).«run»();`,
    `const rows = await db.select().from(users); «await db.delete(users).where(or(...rows.map((row) => eq(users.id, row.id!))))»;`,
    // A second where
    `await db.delete(users).$dynamic().where(first).«where»(second);`,
    `await mysql.update(posts).set({ id }).where(first).$dynamic().«where»(second);`,
    `let query = db.select().from(users).where(first).$dynamic(); if (name) query = query.«where»(second); await query;`,
    `const query = sqlite.select().from(notes).$dynamic(); if (id) query.where(first); if (name) query.«where»(second); return query.all();`,
    `let query = db.select().from(users).$dynamic(); for (const one of filters) query = query.«where»(one); await query;`,
    `return <Query extends pg.PgSelect>(query: Query) => query.where(first).«where»(second);`,
    `await mine(db.select().from(users).$dynamic()).«where»(second);`,
    `let query = paged(mine(everyone())); if (name) query = query.«where»(second); await query;`,
    `const own = () => everyone().where(first); await own().«where»(second).«where»(maybe);`,
    `await mine(everyone().«where»(second));`,
    `await scoped(db.delete(users).$dynamic()).«where»(second);`,
    // Never run
    `db.delete(users).«unused|where»(first);`,
    `db.insert(users).values({}).«unused|onConflictDoNothing»();`,
    `const query = db.update(users).set({ name }).«unused|where»(first);`,
    `sqlite.transaction((tx) => { tx.insert(notes).«unused|values»({}); });`,
    `void mysql.update(posts).set({ id }).«unused|where»(first);`,
    `const add = () => db.insert(users).values({}); if (id) «unused|add()»;`,
  ],
};
