import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject } from "vitest";
import { tsc } from "../support/compiler.js";
import { examplesIn } from "../support/examples.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";
import { packageManagers } from "./package-managers.js";
import { run } from "./run.js";

// A library called "mailer" that is made with stepchain, and the projects that install it.

const [inferred, annotation] = examplesIn("docs/publishing.md").map(({ source }) => source);
const annotated = inferred
  .replace("{ fluent,", "{ type Factory, fluent,")
  .replace(/^export const email.*$/m, /^export const email.*(?=export \{\})/ms.exec(annotation)[0]);

/** The entries that docs/publishing.md shows. */
export const manualEntries = { inferred, annotated };

const manual = readFileSync(join(root, "docs/publishing.md"), "utf8");
const wordsOf = (command) => command.exec(manual)[1].split(" ");
const [tarballName, ...tools] = wordsOf(/^npm install --save-dev (.*)$/m);

/** The manual's commands for each bundler, and the entry that they write. */
const bundlers = {
  tsdown: { build: wordsOf(/^npx (tsdown .*)$/m), entry: "./dist/index.mjs" },
  tsup: { build: wordsOf(/`npx (tsup .*?)`/), entry: "./dist/index.js", more: ["tsup@8"] },
};

function tsconfig(options = {}) {
  const emitting = { noEmit: false, declaration: true, rootDir: "src", outDir: "dist" };
  const compilerOptions = { ...consumerOptions, ...emitting, ...options };
  return JSON.stringify({ compilerOptions, include: ["src"] });
}

/** Builds and packs the library from `files`, as the manual says. */
export async function publish(name, files, { bundler = "tsdown", options = {} } = {}) {
  const folder = join(inject("outside"), name);
  const { build, entry, more = [] } = bundlers[bundler];
  const manifest = { name: "mailer", version: "1.0.0", type: "module" };
  writeFiles(folder, {
    ...files,
    "package.json": JSON.stringify({ ...manifest, exports: entry, files: ["dist"] }),
    "tsconfig.json": tsconfig(options),
    [tarballName]: readFileSync(inject("tarball")),
  });
  await run(folder, "npm", ["install", "--save-dev", tarballName, ...tools, ...more]);
  expect(await tsc("5.9", folder, ["--noEmit"])).toBe("");
  await run(folder, "npx", build);
  const tarball = await run(folder, "npm", ["pack", "--silent"]);
  return { folder, tarball: join(folder, tarball.trim()) };
}

/** Makes a project of `files` that has installed the library and nothing else. */
export async function projectUsing(library, packageManager, files) {
  const folder = `${library.folder}-user-${packageManager}`;
  writeFiles(folder, {
    ...files,
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": tsconfig(),
  });
  await packageManagers[packageManager](folder, library.tarball);
  return folder;
}

/** The text of each method's summary in TypeDoc's output, by the method's name. */
export async function documentedMethods({ folder }) {
  const typedoc = join(root, "node_modules", "typedoc", "bin", "typedoc");
  await run(folder, process.execPath, [typedoc, "src/index.ts", "--json", "docs.json"]);
  const { children } = JSON.parse(readFileSync(join(folder, "docs.json"), "utf8"));
  const methods = children.flatMap((exported) => exported.children ?? []);
  return Object.fromEntries(
    methods.map(({ name, signatures }) => [name, signatures?.[0].comment?.summary[0].text]),
  );
}
