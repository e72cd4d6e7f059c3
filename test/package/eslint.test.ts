import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { consumerOptions, root, writeFiles } from "../support/project.js";
import { run } from "./run.js";

// The setup of docs/linting.md, in an empty folder.

const read = (path) => readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n");
const manual = read("docs/linting.md");
const [, config] = /```js\n(.*?)```/s.exec(manual);
const both = config.replace("stepchain.configs.libraries,", "$& stepchain.configs.recommended,");
const required = both
  .replace(/import (\w+) from (".*");/g, "const $1 = require($2);")
  .replace("export default", "module.exports =");

// The manual's packages, at the versions that the other tests use.
const versions = {
  ...JSON.parse(read("package.json")).devDependencies,
  ...JSON.parse(read("test/dependencies/package.json")).devDependencies,
};
const named = /npm install --save-dev (.*)/.exec(manual)[1].split(" ");
const packages = [...named.map((one) => one.split("@")[0]), "kysely"].map(
  (name) => `${name}@${versions[name]}`,
);

const deleting = (filter) => `import type { Kysely } from "kysely";
export const remove = (db: Kysely<{ users: { id: number } }>) => db.deleteFrom("users")${filter}.execute();`;

const dropping = `import { fluent } from "stepchain";
declare class Email { from(): this; send(): void }
fluent(Email, "from send")().from();`;

const typedConfig = `import { defineConfig } from "eslint/config";
import type { OrderEntry } from "stepchain/eslint";
import tseslint from "typescript-eslint";
export const one = defineConfig(stepchain.configs.recommended, stepchain.configs.libraries, { plugins: { stepchain } });
export const other = tseslint.config(stepchain.configs.recommended, { plugins: { stepchain } });
export const entries = [...stepchain.orders.knex];
export const own: OrderEntry = { type: "Lock", order: "free", startedBy: ["take"], resource: true };`;

const pnpm = join(
  root,
  "node_modules/pnpm",
  JSON.parse(read("node_modules/pnpm/package.json")).bin.pnpm,
);

describe.each([
  ["npm", "npm", ["install"]],
  // With nothing hoisted, a package can load only what it declares.
  ["pnpm", process.execPath, [pnpm, "add", "--config.hoist=false"]],
])("installed with %s", (name, command, install) => {
  const folder = join(inject("outside"), `eslint-${name}`);
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  const eslint = (...args) => node("node_modules/eslint/bin/eslint.js", ...args);

  beforeAll(async () => {
    const compilerOptions = { ...consumerOptions, declaration: true, jsx: "preserve" };
    writeFiles(folder, {
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "eslint.config.mjs": config,
      "both.config.mjs": both,
      "required.config.cjs": required,
      "guarded.ts": deleting('.where("id", "=", 1)'),
      "whole.ts": deleting(""),
      "unguarded.tsx": deleting('.$if(Math.random() > 0.5, (query) => query.where("id", "=", 1))'),
      "dropped.ts": dropping,
      "module.mts": dropping,
      "typed.mts": `import stepchain from "stepchain/eslint";\n${typedConfig}`,
      "typed.cts": `import stepchain = require("stepchain/eslint");\n${typedConfig}`,
    });
    await run(folder, command, [...install, inject("tarball"), ...packages]);
  });

  test("the manual's config finds a skipped filter in a .tsx file, and nothing else", () => {
    const { status, stdout } = eslint("guarded.ts", "whole.ts", "dropped.ts", "unguarded.tsx");
    expect(stdout).toMatch(/unguarded\.tsx.*This deletes every row.*stepchain\/order.*1 problem/s);
    expect(status).toBe(1);
  });

  test.each(["both.config.mjs", "required.config.cjs"])("%s checks steps too", (file) => {
    expect(eslint("--config", file, "guarded.ts", file)).toMatchObject({ status: 0, stdout: "" });
    const { status, stdout } = eslint(
      "--config",
      file,
      "unguarded.tsx",
      "dropped.ts",
      "module.mts",
    );
    expect(stdout).toMatch(/This deletes every row.*stepchain\/order/);
    expect(stdout.match(/expected send\(\).*stepchain\/finish-chain/g)).toHaveLength(2);
    expect(status).toBe(1);
  });

  test("a config in TypeScript compiles, by import and by require", () => {
    expect(node("node_modules/typescript/bin/tsc")).toMatchObject({ status: 0, stdout: "" });
  });
});
