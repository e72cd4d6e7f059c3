import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { compilersFromOldest, tsc } from "../support/compiler.js";
import { examplesIn, promisedOutput } from "../support/examples.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";
import { run } from "./run.js";

// The package as a new user meets it: installed into an empty folder outside the checkout.

const outside = inject("outside");
const tarball = inject("tarball");

test("publint finds nothing", async () => {
  expect(await run(root, "npx", ["publint", "run", tarball, "--strict"])).toContain("All good");
});

test("attw finds nothing", async () => {
  expect(await run(root, "npx", ["attw", tarball])).toContain("No problems found");
});

const [{ source: example }] = examplesIn("README.md");

const everyEntry = `
import { fluent, OrderError } from "stepchain";
import { toMermaid } from "stepchain/diagram";
import { sqlite, transaction } from "stepchain/transaction";
import { fluent as unchecked } from "stepchain/unchecked";
declare const console: { log(value: unknown): void };
console.log(unchecked(class { end() { return "ended"; } }, "end")().end());
console.log(toMermaid(transaction).includes("updateTable") && typeof fluent);
try {
  transaction(sqlite({ prepare() {}, exec() {} } as never)).$dynamic().row(1);
} catch (error) {
  console.log(error instanceof OrderError);
}`;

describe.each([
  ["the tarball", tarball],
  // This installs the last commit, not the working tree.
  ["a git URL", `git+${pathToFileURL(root)}`],
])("installed from %s", (name, location) => {
  const folder = join(outside, name.replaceAll(" ", "-"));
  const logs = join(folder, "logs");

  beforeAll(async () => {
    const compilerOptions = {
      ...consumerOptions,
      lib: ["ES2022", "DOM"],
      noEmit: false,
      skipLibCheck: false,
    };
    writeFiles(folder, {
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "example.mts": example,
      "example.cts": example,
      "entries.mts": everyEntry,
      "entries.cts": everyEntry,
    });
    await run(folder, "npm", ["install", location], { npm_config_logs_dir: logs });
  });

  // To build a git dependency, npm runs a second npm, which writes its log to the same folder.
  test("it builds no native code", () => {
    const logged = readdirSync(logs).map((file) => readFileSync(join(logs, file), "utf8"));
    const scripts = [...logged.join("").matchAll(/ info run (\S+)@\S+ (?:pre|post)?install /g)];
    const withScripts = new Set(scripts.map(([, name]) => name));
    // esbuild's script only checks the binary that came from the registry.
    expect([...withScripts]).toEqual(location === tarball ? [] : ["esbuild"]);
  });

  test("it brings no other package", () => {
    const installed = readdirSync(join(folder, "node_modules")).filter((one) => one[0] !== ".");
    expect(installed).toEqual(["stepchain"]);
  });

  test.each(compilersFromOldest)(
    "the README's example compiles on %s, and runs by import and require",
    async (version) => {
      expect(await tsc(version, folder)).toBe("");
      for (const ending of ["mjs", "cjs"]) {
        const printed = await run(folder, process.execPath, [`example.${ending}`]);
        expect(printed.trim().split("\n")).toEqual(promisedOutput(example));
        expect(await run(folder, process.execPath, [`entries.${ending}`])).toBe(
          "ended\nfunction\ntrue\n",
        );
      }
    },
  );
});
