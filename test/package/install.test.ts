import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compilers, tsc } from "../support/compiler.js";
import { examplesIn, promisedOutput } from "../support/examples.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";

// The package as a new user meets it: installed into an empty folder outside the checkout.

const outside = mkdtempSync(join(tmpdir(), "stepchain-"));
afterAll(() => rmSync(outside, { recursive: true, force: true }));

const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd })).stdout;

let tarball = "";
beforeAll(async () => {
  const name = await run(root, "npm", "pack", "--silent", "--pack-destination", outside);
  tarball = join(outside, name.trim());
});

test("publint finds nothing", async () => {
  expect(await run(root, "npx", "publint", "run", tarball, "--strict")).toContain("All good");
});

test("attw finds nothing", async () => {
  expect(await run(root, "npx", "attw", tarball)).toContain("No problems found");
});

const [{ source: example }] = examplesIn("README.md");

const everyEntry = `
import { fluent, OrderError } from "stepchain";
import { toMermaid } from "stepchain/diagram";
import { sqlite, transaction } from "stepchain/transaction";
declare const console: { log(value: unknown): void };
console.log(toMermaid(transaction).includes("updateTable") && typeof fluent);
try {
  transaction(sqlite({ prepare() {}, exec() {} } as never)).$dynamic().row(1);
} catch (error) {
  console.log(error instanceof OrderError);
}`;

describe.each([
  ["the tarball", () => tarball],
  // This installs the last commit, not the working tree.
  ["a git URL", () => `git+${pathToFileURL(root)}`],
])("installed from %s", (name, location) => {
  const folder = join(outside, name.replaceAll(" ", "-"));

  beforeAll(async () => {
    mkdirSync(folder);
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
    await run(folder, "npm", "install", location());
  });

  test("it brings no other package", () => {
    const installed = readdirSync(join(folder, "node_modules")).filter((one) => one[0] !== ".");
    expect(installed).toEqual(["stepchain"]);
  });

  test.each(compilers)(
    "the README's example compiles on %s, and runs by import and require",
    async (version) => {
      expect(await tsc(version, folder)).toBe("");
      for (const ending of ["mjs", "cjs"]) {
        const printed = await run(folder, process.execPath, `example.${ending}`);
        expect(printed.trim().split("\n")).toEqual(promisedOutput(example));
        expect(await run(folder, process.execPath, `entries.${ending}`)).toBe("function\ntrue\n");
      }
    },
  );
});
