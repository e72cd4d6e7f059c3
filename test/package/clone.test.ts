import { existsSync } from "node:fs";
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

test("npm start sets itself up", async () => {
  const folder = await clone("clone-to-start");
  expect(await run(folder, "npm", ["start"])).toMatch(/Before.*3 rows.*After/s);
  expect(await changesIn(folder)).toBe("");
});

test("npm install && npm pack needs no test package, and npm test then adds them", async () => {
  const folder = await clone("clone-to-pack");
  await run(folder, "npm", ["install"]);
  const [{ files }] = JSON.parse(await run(folder, "npm", ["pack", "--json", "--silent"]));
  expect(files.map(({ path }) => path)).toEqual(
    expect.arrayContaining(["LICENSE", "dist/index.js", "dist/index.d.ts"]),
  );
  expect(existsSync(join(folder, "node_modules", "better-sqlite3"))).toBe(false);
  expect(await changesIn(folder)).toBe("");

  // This file needs Vue, and no SQLite, which would take minutes to compile a second time.
  const oneFile = ["test", "--", "test/object-builder/vue.test.ts"];
  const printed = await run(folder, "npm", oneFile, { npm_config_ignore_scripts: "true" });
  expect(printed).toMatch(/Test Files +1 passed/);
});
