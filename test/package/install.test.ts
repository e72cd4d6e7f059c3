import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { compilersFromOldest, tsc } from "../support/compiler.js";
import { examplesIn, pages, promisedOutput } from "../support/examples.js";
import { brokenLinksIn } from "../support/links.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";
import { bun, packageManagers, yarn4 } from "./package-managers.js";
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

const repository = `git+${pathToFileURL(root)}`;
const [, tarballName] = /^npm install \.\/(\S+)/m.exec(
  readFileSync(join(root, "README.md"), "utf8"),
);

/** A project that holds the README's example, and the tarball under the README's name for it. */
function newProject(name) {
  const folder = join(outside, name.replace(/\W+/g, "-"));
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
    [tarballName]: readFileSync(tarball),
  });
  return folder;
}

/** Checks what the compiled programs print, when `start(file)` runs them. */
async function expectToRun(start) {
  for (const ending of ["mjs", "cjs"]) {
    const printed = await start(`example.${ending}`);
    expect(printed.trim().split("\n")).toEqual(promisedOutput(example));
    expect(await start(`entries.${ending}`)).toBe("ended\nfunction\ntrue\n");
  }
}

// To build a git dependency, npm runs a second npm, which writes its log to the same folder.
const npmInstall = (folder, location) =>
  run(folder, "npm", ["install", location], { npm_config_logs_dir: join(folder, "logs") });

function installScriptsRunIn(folder) {
  const logs = join(folder, "logs");
  const logged = readdirSync(logs).map((file) => readFileSync(join(logs, file), "utf8"));
  const scripts = [...logged.join("").matchAll(/ info run (\S+)@\S+ (?:pre|post)?install /g)];
  return [...new Set(scripts.map(([, name]) => name))];
}

const ways = {
  ...packageManagers,
  // This installs the last commit, not the working tree.
  "npm, from a git URL": (folder) => npmInstall(folder, repository),
  npm: npmInstall,
};

describe.each(Object.keys(ways))("installed with %s", (way) => {
  let folder = "";
  beforeAll(async () => {
    folder = newProject(way);
    await ways[way](folder, `./${tarballName}`);
  });

  if (way.startsWith("npm")) {
    test("it builds no native code", () => {
      // esbuild's script only checks the binary that came from the registry.
      expect(installScriptsRunIn(folder)).toEqual(way === "npm" ? [] : ["esbuild"]);
    });
  }

  test("it brings no other package", () => {
    const installed = readdirSync(join(folder, "node_modules")).filter((one) => one[0] !== ".");
    expect(installed).toEqual(["stepchain"]);
  });

  test("the links of the README and the manual lead somewhere", () => {
    const installed = pages.map((page) => join(folder, "node_modules", "stepchain", page));
    expect(installed.flatMap(brokenLinksIn)).toEqual([]);
  });

  test.each(compilersFromOldest)(
    "the README's example compiles on %s, and runs by import and require",
    async (version) => {
      expect(await tsc(version, folder)).toBe("");
      await expectToRun((file) => run(folder, process.execPath, [file]));
    },
  );
});

/** A project with the programs turned into JavaScript, and nothing installed yet. */
async function compiledProject(name) {
  const folder = newProject(name);
  await tsc("5.9", folder, ["--noCheck"]);
  return folder;
}

test("it runs under Yarn's Plug'n'Play, which lets a package load only what it declares", async () => {
  const folder = await compiledProject("plug-and-play");
  await yarn4(folder, ["add", `./${tarballName}`], "pnp");
  await expectToRun((file) => yarn4(folder, ["node", file], "pnp"));
});

test("neither npm nor Yarn warns of anything in it", async () => {
  const installs = {
    npm: ["npm", "install"],
    yarn: [process.execPath, join(root, "node_modules/yarn/bin/yarn.js"), "--offline", "add"],
  };
  for (const [name, [command, ...args]] of Object.entries(installs)) {
    const folder = newProject(`quiet-${name}`);
    writeFiles(folder, { "package.json": '{ "private": true }' });
    const env = { ...process.env, YARN_CACHE_FOLDER: join(folder, "cache") };
    const ran = spawnSync(command, [...args, `./${tarballName}`], { cwd: folder, env });
    expect([ran.status, String(ran.stderr)]).toEqual([0, ""]);
  }
});

test("it does not hold back the TypeScript that is installed beside it", async () => {
  const folder = newProject("newest-typescript");
  const dependencies = { stepchain: `file:${tarballName}` };
  writeFiles(folder, { "package.json": JSON.stringify({ dependencies }) });
  const resolve = ["install", "--save-dev", "--package-lock-only", "typescript"];
  await run(folder, "npm", resolve);
  const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
  expect(Number.parseInt(packages["node_modules/typescript"].version, 10)).toBeGreaterThan(6);
});

test("it runs on Bun", async () => {
  const folder = await compiledProject("bun-runtime");
  await packageManagers.bun(folder, `./${tarballName}`);
  await expectToRun((file) => bun(folder, [file]));
});

test("npm pack of a git URL writes the tarball that the README names, with a build in it", async () => {
  const folder = join(outside, "packed-from-git");
  writeFiles(folder, { "package.json": "{}" });
  const [{ files }] = JSON.parse(await run(folder, "npm", ["pack", repository, "--json"]));
  expect(readdirSync(folder)).toContain(tarballName);
  expect(files.map(({ path }) => path)).toEqual(
    expect.arrayContaining(["dist/index.js", "dist/index.d.ts"]),
  );
});
