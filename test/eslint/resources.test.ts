import { describe } from "vitest";
import plugin from "../../src/eslint/index.js";
import { manualEntries } from "./support/manual.js";
import { testSnippets } from "./support/snippets.js";

const inputs = `
declare const none: boolean, items: string[];
declare function work(): Promise<string>;
declare function use(...values: unknown[]): void;`;

const resource = (title, entries, snippets) =>
  describe(title, () =>
    testSnippets("order", { ...snippets, messageId: "unfinished", options: [entries] }),
  );

resource("pg", plugin.orders.pg, {
  prelude: `import { setTimeout as pause } from "node:timers/promises";
    import { Client, type ClientBase, type Pool, type PoolClient } from "pg";${inputs}
    declare const pool: Pool, open: Set<PoolClient>;
    declare function unread(client: PoolClient): Promise<boolean>;
    declare function queries(client: ClientBase): Promise<void>;
    declare function borrowed(): Promise<PoolClient>;
    async function count(client: PoolClient) { return (await client.query("a")).rowCount; }
    async function outer(client?: PoolClient) { const db = client ?? pool; await db.query("a"); if (client) await count(client); }
    async function finish(client: PoolClient) { try { await client.query("commit"); } finally { client.release(); } }
    async function viaFinish(client: PoolClient) { await finish(client); }
    function keep(client: PoolClient) { open.add(client); }
    async function quietly(client: PoolClient) { try { await client.query("rollback"); } catch { use(); } }
    async function load({ client }: { client: PoolClient }) { await client.query("a"); }
    async function loadAll({ size, ...others }: { size?: number; client: PoolClient }) { const { client: own } = others; await own.query("a"); await load({ ...others }); }
    async function nested(options: { context: { db: PoolClient } }) { await options.context.db.query("a"); }
    async function finishIn({ client }: { client: PoolClient }) { client.release(); }
    declare function unreadIn(options: { client: PoolClient }): Promise<void>;
    class Store { constructor(readonly options: { client: PoolClient }) {} }
    const sleep = (time: number) => new Promise((done) => setTimeout(done, time));`,
  right: [
    `const c = await pool.connect(); try { await c.query("a"); if (none) return; await work(); } finally { c.release(); }`,
    `const c = await pool.connect(); use(); c.release(); await work();`,
    `const c = await pool.connect(); try { await c.query("begin"); await c.query("commit"); } catch (error) { await c.query("rollback"); throw error; } finally { c.release(); }`,
    `const c = await pool.connect(); try { await c.query("a"); c.release(); } catch (error) { c.release(true); throw error; }`,
    `const c = await pool.connect(); try { await c.query("a"); } catch { use(); } c.release();`,
    `const c = await pool.connect(); try { const { rows } = await c.query("a"); c.release(); return rows.map(String); } catch { c.release(); }`,
    `let c: PoolClient | undefined; try { c = await pool.connect(); await c.query("a"); } finally { c?.release(); }`,
    `let c: PoolClient | null = null; try { c = await pool.connect(); await c.query("a"); } catch { if (c) await c.query("b"); } finally { if (c) c.release(); }`,
    `let c: PoolClient; try { c = await pool.connect(); } catch { return; } try { await c.query("a"); } finally { c.release(); }`,
    `const c = await pool.connect(); let released = false; try { await c.query("a"); c.release(); released = true; await work(); } finally { if (!released) c.release(); }`,
    `return async (given?: PoolClient) => { const c = given ?? (await pool.connect()); try { await c.query("a"); } finally { if (!given) c.release(); } };`,
    `return async (given?: PoolClient) => { const isOwn = !given; const c = given || (await pool.connect()); try { await c.query("a"); } finally { if (isOwn) c.release(); } };`,
    `return async (given?: PoolClient) => { const c = given ? given : await pool.connect(); try { await c.query("a"); } finally { if (c !== given) c.release(); } };`,
    `return async (c?: PoolClient) => { let isOwn = false; if (!c) { c = await pool.connect(); isOwn = true; } try { await c.query("a"); } finally { if (isOwn) c.release(); } };`,
    `for (const item of items) { const c = await pool.connect(); try { await c.query(item); } catch { continue; } finally { c.release(); } }`,
    `try { const c = await pool.connect(); use(); try { await c.query("a"); } finally { c.release(); } } catch { use(); }`,
    `const c = await pool.connect(); try { c.release(); } catch { use(); }`,
    `const c = await pool.connect(); try { await c.query("a"); } catch { process.exit(1); } c.release();`,
    // Promises that cannot reject
    `const c = await pool.connect(); await c.query("a").catch(() => {}); await Promise.allSettled([c.query("b")]); c.release();`,
    `const c = await pool.connect(); await sleep(1); await pause(1); await quietly(c); await 1; c.release();`,
    // Borrowed
    `await pool.query("a"); const single = new Client(); await single.connect(); await single.query("a");`,
    `await (await borrowed()).query("a"); pool.on("connect", (c) => { c.query("a"); }); return (c: PoolClient) => c.query("a");`,
    `const cache = { async connect() { const c = await pool.connect(); keep(c); return c; } }; const c = await cache.connect(); await c.query("a");`,
    // Handed over
    `return pool.connect();`,
    `const c = await pool.connect(); return { c, done: () => c.release() };`,
    `const c = await pool.connect(); open.add(c); await c.query("a"); c.release();`,
    `return class { c?: PoolClient; async start() { this.c = await pool.connect(); await this.c.query("a"); } };`,
    `const c = await pool.connect(); keep(c); await c.query("a");`,
    `const c = await pool.connect(); await viaFinish(c);`,
    `const c = await pool.connect(); await unread(c);`,
    `const c = await pool.connect(); try { await unread(c); } catch (error) { c.release(); throw error; }`,
    `const c = await pool.connect(); if (!(await unread(c))) c.release();`,
    `const c = await pool.connect(); if (none) { use(c); throw new Error(); } c.release();`,
    `const c = await pool.connect(); return await c.query("a").finally(() => c.release());`,
    `const c = await pool.connect(); await using _ = { async [Symbol.asyncDispose]() { c.release(); } }; await c.query("a");`,
    `const c = await pool.connect(); c.on("notification", use); await c.query("listen jobs");`,
    `const c = await pool.connect(); return c.query("a").then(({ rows }) => { c.release(); return rows[0]; }).catch((error) => { c.release(); throw error; });`,
    `const c = await pool.connect(); return work().then(async () => { const text = await work(); c.release(); return text; }).catch(() => c.release());`,
    // In an object
    `const client = await pool.connect(); try { await load({ client }); } finally { client.release(); }`,
    `const client = await pool.connect(); await finishIn({ client });`,
    `const client = await pool.connect(); await unreadIn({ client });`,
    `const client = await pool.connect(); return new Store({ client });`,
    `const client = await pool.connect(); const options = { client }; try { await load(options); } finally { options.client.release(); }`,
    `const client = await pool.connect(); const options = { client }; void client.query("a"); await unreadIn(options);`,
    `const client = await pool.connect(); const lease = { client, end() { this.client.release(); } }; lease.end();`,
    // Callbacks
    `pool.connect((error, c, done) => { if (error) return; c?.query("a", () => done()); });`,
    `pool.connect((error, c) => { if (error) throw error; c?.release(); });`,
    `await pool.connect().then((c) => c.query("a").finally(() => c.release()));`,
  ],
  wrong: [
    `const c = await pool.«connect»(); await c.query("a"); c.release();`,
    `const c = await pool.«connect»(); if (none) throw new Error(); c.release();`,
    `const c = await pool.«connect»(); if (none) return; c.release();`,
    `const c = await pool.«connect»(); return c.query("a");`,
    `await pool.«connect»();`,
    `await (await pool.«connect»()).query("a");`,
    `const c = await pool.«connect»(); try { await c.query("a"); c.release(); } catch { use(); }`,
    `const c = await pool.«connect»(); try { await c.query("a"); } catch (error) { c.release(); throw error; }`,
    `const c = await pool.«connect»(); try { JSON.parse(""); c.release(); } catch { use(); }`,
    `const c = await pool.«connect»(); await c.query("begin"); try { await c.query("a"); } finally { c.release(); }`,
    `const c = await pool.«connect»(); try { await c.query("a"); c.release(); } catch { await c.query("rollback"); c.release(); }`,
    `const c = await pool.«connect»(); try { await c.query("a"); } finally { await c.query("reset all"); c.release(); }`,
    `const c = await pool.«connect»(); await c.query("a").catch((error) => { throw error; }); c.release();`,
    `const c = await pool.«connect»(); items.forEach((item) => { if (!item) throw new Error(); }); c.release();`,
    `const c = await pool.«connect»(); for await (const item of items) use(item); c.release();`,
    `const c = await pool.«connect»(); await c.query("set role a"); return c;`,
    `let c: PoolClient | undefined; try { for (const _ of items) c = await pool.«connect»(); } finally { c?.release(); }`,
    // Lent
    `const c = await pool.«connect»(); await count(c); c.release();`,
    `const c = await pool.«connect»(); await outer(c);`,
    `const c = await pool.«connect»(); await queries(c);`,
    `const c = await pool.«connect»(); await unread(c); c.release();`,
    `const c = await pool.«connect»(); await Promise.all(items.map(async (item) => { await c.query(item); })); c.release();`,
    `const client = await pool.«connect»(); await load({ client }); client.release();`,
    `const client = await pool.«connect»(); const options = { client }; await loadAll({ ...options, size: 1 });`,
    `const c = await pool.«connect»(); await nested({ context: { db: c } }); c.release();`,
    `const client = await pool.«connect»(); await unreadIn({ client }); client.release();`,
    // Callbacks
    `return pool.connect().then((«c») => c.query("a").then(() => c.release()));`,
    `const c = await pool.connect(); return work().finally(() => c.release()).then(() => c.«refused|query»("a"));`,
    `pool.connect((error, «c») => { if (error) return; c?.query("a"); });`,
    `await pool.connect().then(async («c») => { await c.query("a"); c.release(); });`,
    // After the release
    `const c = await pool.connect(); c.release(); await c.«refused|query»("a");`,
    `const c = await pool.connect(); try { await c.query("a"); } catch { c.release(true); } finally { c.«refused|release»(); }`,
    `const c = await pool.connect(); try { c.release(); await work(); } catch { c.«refused|release»(); }`,
  ],
});

resource("opentelemetry", plugin.orders.opentelemetry, {
  prelude: `import { context, type Span, trace } from "@opentelemetry/api";${inputs}
    const tracer = trace.getTracer("app");
    declare function startActiveSpan<Result>(name: string, run: (span: Span) => Result): Result;
    declare function transact<Result>(run: () => Promise<Result>): Promise<Result>;
    declare function retry<Result>(run: (attempt: number) => Promise<Result>): Promise<Result>;
    declare function subscribe(handle: (last: boolean) => Promise<void>): Promise<void>;
    declare function debounce<Run extends () => void>(run: Run): Run;
    declare function rethrow(error: unknown): never;
    async function locked(run: () => Promise<void>) { try { await run(); } finally { use(); } }
    async function listen(run: () => void) { process.on("exit", run); }
    function tag(span: Span) { span.setAttribute("a", 1).addEvent("b"); }
    function fail(span: Span) { span.setStatus({ code: 2 }).end(); }`,
  right: [
    `const span = tracer.startSpan("a"); try { await work(); } catch (error) { span.recordException(error as Error); throw error; } finally { span.end(); }`,
    `return tracer.startActiveSpan("a", async (span) => { try { if (none) return; return await work(); } finally { span.end(); } });`,
    `tracer.startActiveSpan("a", {}, (span) => { use(span.spanContext().traceId); tag(span); span.end(); });`,
    `tracer.startSpan("a").setAttribute("a", 1).end();`,
    `const span = none ? undefined : tracer.startSpan("a"); try { await work(); } finally { span?.end(); }`,
    `const span = tracer.startSpan("a"); try { await work(); span.end(); } catch (error) { fail(span); throw error; }`,
    `const span = tracer.startSpan("a"); try { await work(); } finally { if (span.isRecording()) span.end(); }`,
    `tracer.startActiveSpan("a", (span) => work().finally(() => span.end()));`,
    `tracer.startActiveSpan("a", (span) => { process.on("exit", () => span.end()); });`,
    `const span = tracer.startSpan("a"); return context.with(trace.setSpan(context.active(), span), async () => { try { await work(); } finally { span.end(); } });`,
    `return trace.setSpan(context.active(), tracer.startSpan("a"));`,
    `const span = tracer.startSpan("a"); return trace.setSpan(context.active(), span);`,
    `tracer.startActiveSpan("a", (span) => { tag(span); trace.getActiveSpan()?.end(); });`,
    `trace.getActiveSpan()?.setAttribute("a", 1); const span = trace.getSpan(context.active()); await work(); span?.addEvent("a");`,
    `await startActiveSpan("a", async (span) => { span.addEvent("a"); });`,
    `const spans = { async startActiveSpan(run: (span: Span) => Promise<void>) { const span = tracer.startSpan("a"); try { await run(span); } finally { span.end(); } } }; await spans.startActiveSpan(async (span) => tag(span));`,
    ...[
      // Promises
      `return work().then(() => span.end(), () => span.end());`,
      `return work().then(() => span.end()).catch((error) => { span.end(); throw error; });`,
      `return work().catch(use).then(() => span.end());`,
      `await work().catch((error) => { span.end(); return Promise.reject(error); }); span.end();`,
      `try { await work().then(() => span.end()).catch(rethrow); } catch { span.end(); }`,
      `const result = work(); result.then(() => span.end()); result.catch(() => span.end());`,
      `return Promise.allSettled([work()]).then(() => span.end());`,
      `const closed = new Promise((done) => process.once("exit", done)); closed.then(() => span.end());`,
      `const quiet = work().catch(use); await quiet; span.end();`,
      `work().then(() => span.end()).catch((error) => { use(error); process.exit(1); });`,
      `const text = await work().catch(() => span.end()); if (text) span.end();`,
      `return work().catch(() => span.end()).then((text) => { if (text) span.end(); });`,
      `try { return work().finally(() => span.end()); } catch (error) { use(error); throw error; }`,
      `let left = 2; for (const _ of [1, 2]) await work().catch(use).then(() => { if (--left === 0) span.end(); });`,
      // Callbacks that are waited for
      `await transact(async () => { try { await work(); } finally { span.end(); } });`,
      `await transact(async () => { if (none) return; span.end(); }); if (none) span.end();`,
      `const hasEnded = await transact(async () => { if (Math.random()) return false; span.end(); return true; }); if (!hasEnded) span.end();`,
      `let hasEnded = false; try { await locked(async () => { await work(); span.end(); hasEnded = true; }); } finally { if (!hasEnded) span.end(); }`,
      // Callbacks that may run at any time
      `await subscribe(async (last) => { if (last) span.end(); });`,
      `await retry(async (attempt) => { try { await work(); span.end(); } catch (error) { if (attempt === 3) span.end(); throw error; } });`,
      `await listen(() => { if (none) span.end(); });`,
      `return debounce(() => { if (none) span.end(); });`,
    ].map((rest) => `const span = tracer.startSpan("a"); ${rest}`),
  ],
  wrong: [
    `tracer.startActiveSpan("a", async («span») => { if (none) return; span.end(); });`,
    `return tracer.startActiveSpan("a", {}, context.active(), async («span») => { const text = await work(); span.end(); return text; });`,
    `tracer.startActiveSpan("a", function («span») { tag(span); });`,
    `await tracer.«startActiveSpan»("a", async () => { await work(); });`,
    `const span = tracer.«startSpan»("a"); span.setAttribute("a", 1);`,
    `const span = tracer.«startSpan»("a"); try { await work(); span.end(); } catch (error) { span.recordException(error as Error); throw error; }`,
    `const span = trace.getTracer("b").«startSpan»("a"); await context.with(trace.setSpan(context.active(), span), work); span.end();`,
    `const span = tracer.«startSpan»("a"); const inside = trace.setSpan(context.active(), span); await context.with(inside, work);`,
    `for (const item of items) { const span = tracer.«startSpan»(item); if (!item) continue; span.end(); }`,
    `const spans = { startSpan: () => tracer.startSpan("a") }; const span = spans.«startSpan»(); await work(); span.end();`,
    `const span = tracer.startSpan("a"); span.end(); span.«refused|setStatus»({ code: 1 });`,
    `return tracer.startActiveSpan("a", («span») => transact(async () => { if (none) return; span.end(); }));`,
    `const span = tracer.startSpan("a"); return work().then(() => span.end()).finally(() => span.«refused|end»());`,
    ...[
      `return work().then(() => span.end());`,
      `work().then(() => span.end()).catch(use);`,
      `return work().then(() => span.end()).catch((error) => { use(error); throw error; });`,
      `const result = work(); await result; span.end();`,
      `await work().catch(() => span.end());`,
      `await (async () => { await work(); span.end(); })();`,
      `return work().finally(() => { if (none) span.end(); });`,
      `return work().then(async () => { await work(); span.end(); }, () => span.end());`,
      `try { return work().then(() => span.end()); } catch { span.end(); }`,
      `await locked(() => transact(async () => { if (none) span.end(); }));`,
      `try { await transact(async () => { if (none) return; span.end(); }); } catch { span.end(); }`,
      `return context.with(trace.setSpan(context.active(), span), async () => { await work(); span.end(); });`,
    ].map((rest) => `const span = tracer.«startSpan»("a"); ${rest}`),
  ],
});

resource("Knex, and the manual's files", [manualEntries.files, ...plugin.orders.knex], {
  prelude: `import { createReadStream } from "node:fs";
    import fs, { open, open as openFile } from "node:fs/promises";
    import type { Knex } from "knex";${inputs}
    declare const knex: Knex;
    const add = async (trx: Knex.Transaction) => { await trx("users").insert({}); };`,
  right: [
    `const trx = await knex.transaction(); try { await add(trx); await trx.commit(); } catch (error) { await trx.rollback(); throw error; }`,
    `const trx = await knex.transaction(); try { await knex("users").transacting(trx).insert({}); } catch { await trx.rollback(); return; } await trx.commit();`,
    `const trx = await knex.transaction(); try { await trx("users"); await trx.commit(); } finally { if (!trx.isCompleted()) await trx.rollback(); }`,
    `const trx = await knex.transaction(); try { const inner = await trx.transaction(); await inner.commit(); await trx.commit(); } catch { await trx.rollback(); }`,
    `await knex.transaction(async (trx) => { await add(trx); await trx("users").insert({}); });`,
    `await knex.transaction(add); await knex.transaction((trx) => { add(trx).then(trx.commit, trx.rollback); });`,
    `const trx = await knex.transaction(); try { await add(trx); await trx.commit(); await work(); } catch { await trx.rollback(); }`,
    `return knex.transaction().then((trx) => add(trx).then(() => trx.commit()).catch(() => trx.rollback()));`,
    `const file = await open("a"); return createReadStream("", { fd: file });`,
    `await using file = await open("a"); await file.readFile(); if (none) throw new Error();`,
    `await using stack = new AsyncDisposableStack(); const file = await open("a"); stack.use(file); await file.readFile();`,
    `const file = await fs.open("a"); try { await file.readFile(); } finally { await file.close(); }`,
    `const file = await open("a"); return file.createReadStream();`,
    `const file = await open("a"); for await (const line of file.readLines()) use(line);`,
  ],
  wrong: [
    `const trx = await knex.«transaction»(); await trx("users").insert({}); await trx.commit();`,
    `const trx = await knex.«transaction»(); try { await add(trx); await trx.commit(); } catch { use(); }`,
    `const trx = await knex.«transaction»(); try { if (none) return; await trx.commit(); } catch { await trx.rollback(); }`,
    `const trx = await knex.«transaction»(); await knex("users").transacting(trx).insert({}); await trx.commit();`,
    `const trx = await knex.«transaction»(); await knex("users").transacting(trx).insert({});`,
    `return async (outer?: Knex) => { const trx = (await outer?.«transaction»()) ?? (await knex.transaction()); await add(trx); await trx.commit(); };`,
    `const trx = await knex.transaction(); await trx.rollback(); await trx.«refused|commit»();`,
    `const trx = await knex.transaction(); try { «refused|await trx.from("users").del()»; } finally { await trx.commit(); }`,
    `const file = await «open("a")»; await file.readFile(); await file.close();`,
    `const file = await «openFile("a")»; return file.stat();`,
    `const file = await fs.«open»("a"); if (none) return; await file.close();`,
  ],
});

/** The shape of Mongoose's declarations. */
const models = `
export declare class Query<Result> { where(): this; exec(): Promise<Result> }
type QueryWithHelpers<Result, Helpers> = Query<Result> & Helpers;
export interface Model<Row, Helpers = {}> { find(): QueryWithHelpers<Row[], Helpers> }`;

const packaged = (name, type) => ({ from: "package", package: name, name: type });

resource(
  "with no startedBy",
  [
    { type: packaged("knex", "Transaction"), order: "commit | rollback" },
    {
      type: packaged("kysely", "ControlledTransaction"),
      order: "commit | rollback",
      resource: true,
    },
    { type: { from: "file", name: "Query" }, order: "where* exec" },
    { type: packaged("postgres", "PendingQuery"), order: "then | execute" },
  ],
  {
    files: { "models.d.ts": models },
    prelude: `${inputs}
      declare const knex: import("knex").Knex, db: import("kysely").Kysely<{ users: { id: number } }>;
      declare const sql: import("postgres").Sql;
      declare const User: import("./models.js").Model<{ id: number }>;`,
    right: [
      `const trx = await knex.transaction(); await work(); await trx.commit(); await knex.transaction(async () => {});`,
      `const trx = await db.startTransaction().execute(); try { await trx.selectFrom("users").execute(); await trx.commit().execute(); } catch { await trx.rollback().execute(); }`,
      `await User.find().where().exec();`,
      `const part = sql\`a\`; await sql\`b \${part}\`; sql\`c\`.execute(); return sql\`d\`;`,
    ],
    wrong: [
      `const trx = await knex.«transaction»(); if (none) return; await trx.commit();`,
      `const trx = await db.startTransaction().«execute»(); await trx.selectFrom("users").execute(); await trx.commit().execute();`,
      `User.find().«where»();`,
      "«sql`update a`»;",
      `void «sql\`update \${sql\`a\`}\`»;`,
    ],
  },
);
