import { existsSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { root } from "../support/project.js";
import { run } from "./run.js";

// The README's commands in a new clone. That is the last commit, not the working tree.

async function clone(name) {
  const folder = join(inject("outside"), name);
  await run(root, "git", ["clone", "--quiet", root, folder]);
  return folder;
}

const changesIn = (folder) => run(folder, "git", ["status", "--porcelain"]);

const has = (folder, name) => existsSync(join(folder, "node_modules", name));

function megabytesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return files.reduce((sum, file) => sum + lstatSync(file).size, 0) / 1e6;
}

test("npm start sets itself up, in under 300 MB and with no compiler for native code", async () => {
  const folder = await clone("clone-to-start");
  const printed = await run(folder, "npm", ["start"], { CC: "false", CXX: "false" });
  expect(printed).toMatch(/Before.*3 rows.*After/s);
  expect(megabytesIn(join(folder, "node_modules"))).toBeLessThan(300);
  expect(["better-sqlite3", "vitest"].filter((name) => has(folder, name))).toEqual([]);
  expect(await changesIn(folder)).toBe("");

  // The linter adds its own package, and takes none away.
  await run(folder, "npm", ["run", "lint"]);
  expect(["@biomejs/biome", "tsx"].filter((name) => !has(folder, name))).toEqual([]);
  expect(await run(folder, "npm", ["start"])).not.toMatch(/added \d+ packages/);
});

test("npm install && npm pack needs no test package, and npm test then adds them", async () => {
  const folder = await clone("clone-to-pack");
  await run(folder, "npm", ["install"]);
  const [{ files }] = JSON.parse(await run(folder, "npm", ["pack", "--json", "--silent"]));
  expect(files.map(({ path }) => path)).toEqual(
    expect.arrayContaining(["LICENSE", "dist/index.js", "dist/index.d.ts"]),
  );
  expect(has(folder, "better-sqlite3")).toBe(false);
  expect(await changesIn(folder)).toBe("");

  // These files need Vue and SQLite.
  const two = ["test/object-builder/vue.test.ts", "test/transaction/input.test.ts"];
  const printed = await run(folder, "npm", ["test", "--", ...two]);
  expect(printed).toMatch(/Test Files +2 passed/);
  expect(printed.trim().split("\n").at(-1)).toMatch(/^Left out: .*\(npm run test:all\)/);
  const ofOtherCommands = ["@biomejs/biome", "bun", "monaco-editor", "typescript-5.4"];
  expect(ofOtherCommands.filter((name) => has(folder, name))).toEqual([]);
});
