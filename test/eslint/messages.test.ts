import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { builders, prelude } from "./support/builders.js";
import { allReadyOrders, allRules, lint } from "./support/linter.js";

test("a message says what happened and what was allowed", () => {
  const faults = `${prelude.replaceAll("\n", " ")} import { fluent } from "stepchain";
    declare const db: import("kysely").Kysely<{ users: { id: number } }>, knex: import("knex").Knex;
    let some = db.deleteFrom("users");
    if (a) some = some.where("id", "=", 1);
    await some.execute();
    await knex("users").del();
    export function early() {
      const step = email().from();
      if (a) return;
      step.to().send();
    }
    const base = query().select();
    base.run();
    base.where();
    fluent(class { set() {} end() {} }, "set end");`;
  const messages = lint({ "builders.ts": builders, "faults.ts": faults }, allRules(allReadyOrders));
  expect(messages["faults.ts"].map(({ line, message }) => `${line}: ${message}`)).toEqual([
    "5: This deletes every row of the table on the path that skips where(). Check first that there is a filter",
    "6: This deletes every row of the table because it has no where(). Add one, or disable the rule on this line if you mean every row",
    "8: This chain is dropped by the return on line 9 before it is whole: expected to()",
    "14: Cannot call where() here, because run() on line 13 has moved this builder on: the chain has finished. Go on from the latest step, or use $fork() for a second chain",
    "15: set() returns no step, but the order needs more calls after it. Return this from it, and declare its result as this",
  ]);
});

/** Each line of code, and the start of its report. */
const reports = [
  [
    'await knex("users").where({}).update({});',
    "This updates every row of the table when the filter on line 2 is empty or skipped",
  ],
  [
    'await db.updateTable("users").set({}).limit(1).execute();',
    "This updates every row of the table, up to its limit, because",
  ],
  ["await drizzle.delete(users).returning();", "This deletes every row of the table because"],
  ["await drizzle.update(users).set({});", "This updates every row of the table because"],
  [
    "await drizzle.select().from(users).where(some).$dynamic().where(undefined);",
    "This where() replaces the one on line 6, so that filter no longer applies",
  ],
  [
    "drizzle.delete(users).where(some);",
    "This write never runs: Drizzle runs a query only when it is awaited",
  ],
  [
    'knex("users").insert({});',
    "This write never runs: Knex runs a query only when it is awaited. Add await",
  ],
  [
    'await db.deleteFrom("users").where("id", "=", 1);',
    "This write never runs: Kysely runs a query only when execute() is called",
  ],
  [
    'await db.schema.dropTable("users");',
    "This query never runs: Kysely runs a query only when execute() is called",
  ],
  [
    '{ const query = db.selectFrom("users"); query.limit(1); await query.execute(); }',
    "limit() has no effect here: in Kysely it returns a new builder",
  ],
  [
    'async () => { const c = await pool.connect(); await c.query(""); c.release(); };',
    "This client is not released if the await on line 12 rejects. The pool never gets this connection back",
  ],
  [
    "{ const c = await pool.connect(); c.release(); c.release(); }",
    "This client was already released on line 13, so this call throws",
  ],
  [
    'tracer.startActiveSpan("a", (span) => { if (a) return; span.end(); });',
    "This span is not ended before the return on line 14. A span that is not ended is never exported",
  ],
  [
    '{ const span = tracer.startSpan("a"); span.end(); span.addEvent("b"); }',
    "This span was already ended on line 15, so what addEvent() records is lost",
  ],
  [
    '{ const hash = createHash("sha1"); hash.digest(); hash.update(""); }',
    "This call throws, because digest() on line 16 has used the object up",
  ],
  [
    'createCipheriv("aes-256-cbc", "", "").update("");',
    "With no final() after this, the last block may be lost",
  ],
  [
    "() => { const lock = take(); if (a) throw new Error(); lock.free(); };",
    "This chain is dropped by the throw on line 18 before it is whole: expected free(). Others wait for ever.",
  ],
  [
    "{ const lock = take(); lock.free(); lock.free(); }",
    "Cannot call free() here: the chain has finished. Others wait for ever.",
  ],
  [
    'async () => { const c = await pool.connect(); return c.query("").then(() => c.release()); };',
    "This client is not released if the promise on line 20 rejects",
  ],
  [
    "async () => { const trx = await knex.transaction(); if (a) return; await trx.commit(); };",
    "This transaction is not committed or rolled back before the return on line 21",
  ],
  [
    "{ const mine = () => drizzle.select().from(users).where(some).$dynamic(); await mine().where(undefined); }",
    "This where() replaces the one that mine() adds on line 22",
  ],
];

test("a ready order says what will happen, and an entry adds its hint", () => {
  const declared = `import { createCipheriv, createHash } from "node:crypto";
    declare const db: import("kysely").Kysely<{ users: { id: number } }>, knex: import("knex").Knex;
    declare const drizzle: import("drizzle-orm/node-postgres").NodePgDatabase, some: import("drizzle-orm").SQL;
    declare const users: import("drizzle-orm/pg-core").PgTable, pool: import("pg").Pool, a: boolean;
    declare const tracer: import("@opentelemetry/api").Tracer;
    interface Lock { free(): void }; declare function take(): Lock;`;
  const source = [declared.replaceAll("\n", " "), ...reports.map(([code]) => code)].join("\n");
  const lock = { type: "Lock", order: "free", resource: true, hint: "Others wait for ever." };
  // A copy of a ready entry keeps its words, also with another type beside its own.
  const copies = allReadyOrders.map((entry) => ({
    ...structuredClone(entry),
    type: [entry.type, "Other"],
  }));
  const messages = lint(
    { "faults.ts": source },
    { "stepchain/order": ["error", [...copies, lock]] },
  );
  expect(messages["faults.ts"].map(({ message }) => message)).toEqual(
    reports.map(([, words]) => expect.stringContaining(words)),
  );
});

test("a type is found however a file comes by it", () => {
  const run = 'await db.deleteFrom("users").execute(); export {};';
  const type = 'import("kysely").Kysely<{ users: { id: number } }>';
  const rules = { "stepchain/order": ["error", plugin.orders.kysely] };
  const ways = [
    {
      "a.ts": `export declare const db: ${type};`,
      "b.ts": 'export * from "./a.js";',
      "use.ts": `const { db } = await import("./b.js"); ${run}`,
    },
    { "a.ts": `export {}; declare global { const db: ${type}; }`, "use.ts": run },
    { "a.d.ts": `declare const db: ${type};`, "use.ts": run },
    {
      "a.ts": `export {}; declare module "./b.js" { interface App { db: ${type} } }`,
      "b.ts": "export interface App {} export declare const app: App;",
      "use.ts": `import { app } from "./b.js"; const { db } = app; ${run}`,
    },
  ];
  expect(ways.map((files) => lint(files, rules, [])["use.ts"].length)).toEqual([1, 1, 1, 1]);
});

const withoutTypes = (filename, code, entries = plugin.orders.knex) =>
  new Linter().verify(
    code,
    [
      plugin.configs.recommended,
      { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } },
      { rules: { "stepchain/order": ["error", entries] } },
    ],
    filename,
  );

test.each(
  [
    [{ type: "A", order: "a (b" }, "Unbalanced bracket '('"],
    [{ type: "A", order: "<x>" }, "Unknown rule 'x'"],
    [{ type: "A", order: "<x>", rules: { x: "a |" } }, "In rule 'x': Empty alternative"],
    [{ type: "A", order: { start: "a", states: {} } }, "Unknown state 'a'"],
    [{ type: "A" }, "An order is a string, or"],
    [{ type: "A", order: "a", always: ["b"] }, "Unknown option 'always'"],
    [{ type: "A", order: "a", immutable: "yes" }, "'immutable' is true or false"],
    [{ type: "A", order: "a", resource: 1 }, "'resource' is true or false"],
    [{ type: "A", order: "a", resource: true, immutable: true }, "A 'resource' is one object"],
    [{ type: "A", order: "a", hint: ["a"] }, "'hint' is a sentence"],
    [{ type: "A", order: "a", startedBy: "open" }, "'startedBy' lists one or more bare names"],
    [{ type: "A", order: "a", startedBy: [] }, "'startedBy' lists one or more bare names"],
    [{ type: "A", order: "a", startedBy: ["pool.connect"] }, "'startedBy' lists one or more bare"],
    [{ order: "a" }, "The type is a name, or"],
    [{ type: { from: "package", name: "A" }, order: "a" }, "The type is a name, or"],
    [plugin.orders.kysely, "It is a list: spread it"],
  ].map(([entry, words]) => ({ entry, words })),
)("a bad entry is refused: $words", ({ entry, words }) => {
  const run = () => withoutTypes("a.js", "", [{ type: "B", order: "b" }, entry]);
  expect(run).toThrow(`In entry 2 of stepchain/order: ${words}`);
});

test("a bad second option is refused", () => {
  const rules = { "stepchain/order": ["error", [], { unfiltered: "ignore" }] };
  const run = () => new Linter().verify("", [plugin.configs.libraries, { rules }]);
  expect(run).toThrow(/"ignore" should be equal to one of the allowed values/);
});

test.each([
  ["a.ts", "export {};"],
  ["a.js", 'import "stepchain";'],
  ["a.cjs", "require('knex');"],
])("%s is told once how to turn type information on", (filename, code) => {
  const messages = withoutTypes(filename, code).map(({ message }) => message);
  expect(messages).toEqual([expect.stringContaining("parserOptions.projectService to true")]);
});

test("a JavaScript file that has nothing to check needs no types", () => {
  expect(withoutTypes("eslint.config.js", 'import "stepchain/eslint";')).toEqual([]);
  expect(withoutTypes("eslint.config.js", 'const type = { package: "knex" }; // "knex"')).toEqual(
    [],
  );
});

test("an entry's package that does not resolve is reported once, at its import", () => {
  const entry = { type: { from: "package", package: "absent", name: "Lock" }, order: "free" };
  const source = 'import { take } from "absent";\ntake().free();\ntake().free();';
  const messages = lint({ "a.ts": source }, { "stepchain/order": ["error", [entry]] }, []);
  expect(messages["a.ts"]).toMatchObject([
    { line: 1, message: expect.stringContaining("because an import does not resolve") },
  ]);
});
