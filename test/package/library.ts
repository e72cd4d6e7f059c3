import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject } from "vitest";
import { tsc } from "../support/compiler.js";
import { examplesIn } from "../support/examples.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";
import { packageManagers } from "./package-managers.js";
import { run } from "./run.js";

// A library called "mailer" that is made with stepchain, and the projects that install it.

const [inferred, annotated] = examplesIn("docs/publishing.md").map(({ source }) => source);

/** The entries that docs/publishing.md shows. */
export const manualEntries = { inferred, annotated };

function tsconfig(options = {}) {
  const emitting = { noEmit: false, declaration: true, rootDir: "src", outDir: "dist" };
  const compilerOptions = { ...consumerOptions, ...emitting, ...options };
  return JSON.stringify({ compilerOptions, include: ["src"] });
}

/** Builds and packs the library from `files`. */
export async function publish(name, files, { bundled = false, options = {} } = {}) {
  const folder = join(inject("outside"), name);
  const manifest = {
    name: "mailer",
    version: "1.0.0",
    type: "module",
    exports: "./dist/index.js",
    files: ["dist"],
    bundleDependencies: bundled ? ["stepchain"] : [],
  };
  writeFiles(folder, {
    ...files,
    "package.json": JSON.stringify(manifest),
    "tsconfig.json": tsconfig(options),
  });
  // The library does not ship `vendor`, so a bundled stepchain is all that its users can get.
  const vendored = join(folder, "vendor", "stepchain.tgz");
  cpSync(inject("tarball"), vendored);
  await packageManagers.npm(folder, bundled ? vendored : inject("tarball"));
  expect(await tsc("5.9", folder)).toBe("");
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
