import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, describe } from "vitest";
import plugin from "../../../src/eslint/index.js";
import { root, scratchProject } from "../../support/project.js";
import { manualEntries } from "../support/manual.js";
import { testSnippets } from "../support/snippets.js";

// Entries that users write, on the real packages.

const packaged = (name, type) => ({ from: "package", package: name, name: type });
const entries = (title, list, snippets) =>
  describe(title, () =>
    testSnippets("order", { ...snippets, messageId: "unfinished", options: [list] }),
  );

const generator = (name, provider) => `generator ${name} {
  provider   = "${provider}"
  engineType = "client"
  output     = "${name}"
}`;

const generated = scratchProject({
  "schema.prisma": `${generator("classic", "prisma-client-js")}
    ${generator("modern", "prisma-client")}
    datasource db {
      provider = "postgresql"
      url      = env("UNUSED")
    }
    model Book {
      id Int @id
    }`,
  // With an adapter named here, the command downloads no schema engine.
  "prisma.config.ts": `import { PrismaPg } from "@prisma/adapter-pg";
    export default { experimental: { adapter: true }, engine: "js", adapter: async () => new PrismaPg({}) };`,
});
afterAll(() => generated[Symbol.dispose]());
execFileSync(process.execPath, [join(root, "node_modules/prisma/build/index.js"), "generate"], {
  cwd: generated.folder,
  env: { ...process.env, CHECKPOINT_DISABLE: "1" },
  stdio: "pipe",
});

const byPackage = { ...manualEntries.prisma, type: packaged("@prisma/client", "PrismaPromise") };

for (const [client, entry] of [
  ["modern/client.ts", manualEntries.prisma],
  ["classic/index.d.ts", byPackage],
]) {
  entries(`Prisma's ${client}`, [entry], {
    paths: { client: [join(generated.folder, client)] },
    prelude: `declare const db: import("client").PrismaClient, ids: number[];
      const clear = () => db.book.deleteMany();`,
    right: [
      "await db.book.updateMany({ data: {} }); db.book.deleteMany().catch(() => {}); return clear();",
      "const first = clear(); await db.$transaction([first, clear()]); await db.$executeRaw`a`;",
      "await Promise.all(ids.map((id) => db.book.delete({ where: { id } })));",
      "await db.$transaction((tx) => tx.book.deleteMany());",
    ],
    wrong: [
      "void db.book.«updateMany»({ data: {} });",
      "db.book.«create»({ data: { id: 1 } });",
      "«db.$executeRaw`update books`»;",
      "«clear()»;",
      "db.$extends({}).book.«deleteMany»();",
      "ids.forEach((id) => db.book.«delete»({ where: { id } }));",
    ],
  });
}

entries("the manual's MongoDB session", [manualEntries.sessions], {
  prelude: `declare const client: import("mongodb").MongoClient, books: import("mongodb").Collection;`,
  right: [
    "const session = client.startSession(); try { await books.insertOne({}, { session }); } finally { await session.endSession(); }",
    "const session = client.startSession(); await session.withTransaction(async () => {}).finally(() => session.endSession());",
    "await using session = client.startSession(); await books.insertOne({}, { session });",
    "await client.withSession(async (session) => { await books.insertOne({}, { session }); });",
  ],
  wrong: [
    "const session = client.«startSession»(); await books.insertOne({}, { session }); await session.endSession();",
    "const session = client.«startSession»(); const options = { session }; return books.find({}, options).toArray();",
    "const session = client.«startSession»(); await session.withTransaction(async () => { await books.deleteOne({}, { session }); }); await session.endSession();",
  ],
});

entries(
  "supertest and Express",
  [
    { type: packaged("supertest", "Test"), order: "expect+ (then | end)" },
    { type: packaged("express", "Express"), order: "use* listen" },
    { type: packaged("express", "Response"), order: "status? json", startedBy: ["post"] },
  ],
  {
    prelude: `import express from "express"; import request from "supertest";`,
    right: [
      `await request("app").get("/").expect(200); request.agent("app").get("/").expect(200).end(() => {});`,
      "const app = express(); app.use(express.json()); app.listen(1);",
    ],
    wrong: [
      `request("app").get("/").«expect»(200);`,
      `«refused|await request("app").get("/")»;`,
      "const app = express(); app.listen(1); app.«refused|use»(express.json());",
      `express.Router().post("/", ({ body }, response) => { response.json(body); }).post("/", (given, response) => { if (!given.body) response.json(1); response.«refused|json»(2); });`,
    ],
  },
);

const ownEntry = {
  type: packaged("knex", "Transaction"),
  order: "commit | rollback",
  startedBy: ["transaction"],
  resource: true,
};

entries("Objection", [ownEntry, ...plugin.orders.knex], {
  prelude: `import { Model, transaction } from "objection";`,
  right: [
    `await Model.transaction(async (trx) => { await trx("books"); });`,
    `await transaction(Model.knex(), async (trx) => { await trx("books"); });`,
  ],
  wrong: ["const trx = await Model.«startTransaction»(); await Model.query(trx);"],
});
