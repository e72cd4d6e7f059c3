import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { drizzle, increment, transaction } from "../../../src/transaction/index.js";
import { root, scratchProject } from "../../support/project.js";
import { onEach, urls } from "../support/databases.js";
import { createItems, range, sumOfN } from "../support/updates.js";
import { folder, install } from "./install.js";
import { runs } from "./runs.js";

const timeout = 1_200_000;
const installed = (...path) => join(folder, "node_modules", ...path);
const node22 = installed("node", "bin", process.platform === "win32" ? "node.exe" : "node");

beforeAll(install, timeout);

for (const [name, { passesOn, server }] of Object.entries(runs)) {
  test.skipIf(server && !urls.postgres)(`the suites pass on ${name}`, { timeout }, async () => {
    using scratch = scratchProject({});
    const report = join(scratch.folder, "report.json");
    const command = [
      join(root, "node_modules", "vitest", "vitest.mjs"),
      "run",
      `--config=${join(folder, "vitest.config.ts")}`,
      "--reporter=dot",
      "--reporter=json",
      `--outputFile=${report}`,
    ];
    const env = { ...process.env, STEPCHAIN_MATRIX: name };
    const node = name === "Node 22" ? node22 : process.execPath;
    const crash = await promisify(execFile)(node, command, { cwd: root, env }).then(
      () => "",
      String,
    );

    const files = JSON.parse(readFileSync(report, "utf8")).testResults;
    const results = files.flatMap((file) => file.assertionResults);
    const withStatus = (wanted) => results.filter(({ status }) => status === wanted);
    expect([
      ...files.map(({ message }) => message).filter(Boolean),
      ...withStatus("failed").map(
        ({ fullName, failureMessages }) => `${fullName}: ${failureMessages}`,
      ),
    ]).toEqual([]);
    expect(crash).toBe("");
    const passedOn = withStatus("passed").map(({ ancestorTitles }) => ancestorTitles[0]);
    expect([...new Set(passedOn)]).toEqual(expect.arrayContaining(passesOn));
  });
}

// The suites declare their columns with no names, which this version cannot do.
onEach(["pg"], (db) => {
  test("Drizzle 0.33 joins a transaction, with its names and values", async () => {
    const load = (entry) =>
      import(pathToFileURL(installed("drizzle-orm-0.33", entry, "index.js")).href);
    const { pgTable, integer, jsonb, text } = await load("pg-core");
    const items = pgTable("items", {
      id: integer("id"),
      amount: integer("n"),
      note: text("label").$onUpdate(() => "touched"),
      documents: jsonb("documents").array(),
    });
    await createItems(db, 20);
    await db.script("ALTER TABLE items ADD documents jsonb[]");
    // It would not know a Pool from another copy of pg.
    const client = await db.client.connect();
    onTestFinished(() => client.release());
    const orm = (await load("node-postgres")).drizzle(client);
    const rows = range(20).map((id) => ({ id, amount: increment(2), documents: [{ id }] }));
    await orm.transaction((tx) =>
      transaction(drizzle(tx, { items }))
        .updateTable("items")
        .rows(rows)
        .getTransaction()
        .execute(),
    );
    expect(await sumOfN(db.query)).toBe(40);
    expect(await db.query("SELECT label, documents FROM items WHERE id = 3")).toEqual([
      { label: "touched", documents: [{ id: 3 }] },
    ]);
  });
});
