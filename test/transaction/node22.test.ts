import { exec, execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { root, scratchProject } from "../support/project.js";

// node:sqlite and Kysely 0.29 need Node 22, which test/node22 takes from npm.

const folder = join(root, "test", "node22");
const node = join(
  folder,
  "node_modules",
  "node",
  "bin",
  process.platform === "win32" ? "node.exe" : "node",
);

test("the suites pass on Node 22, with node:sqlite and Kysely 0.29", {
  timeout: 1_200_000,
}, async () => {
  if (!existsSync(node))
    await promisify(exec)("npm ci --include=dev --ignore-scripts=false", { cwd: folder });

  using scratch = scratchProject({});
  const report = join(scratch.folder, "report.json");
  const vitest = join(root, "node_modules", "vitest", "vitest.mjs");
  const flags = [
    "run",
    "--config",
    join(folder, "vitest.config.ts"),
    "--reporter=json",
    `--outputFile=${report}`,
  ];
  const crash = await promisify(execFile)(node, [vitest, ...flags], { cwd: root }).then(
    () => "",
    String,
  );

  const results = JSON.parse(readFileSync(report, "utf8")).testResults.flatMap(
    (file) => file.assertionResults,
  );
  const failures = results.filter(({ status }) => status === "failed");
  expect(
    failures.map(({ fullName, failureMessages }) => `${fullName}: ${failureMessages}`),
  ).toEqual([]);
  expect(crash).toBe("");
  const passedOn = results
    .filter(({ status }) => status === "passed")
    .map(({ ancestorTitles }) => ancestorTitles[0]);
  expect([...new Set(passedOn)]).toEqual(
    expect.arrayContaining(["node:sqlite", "Kysely on SQLite", "Kysely on PGlite"]),
  );
});
