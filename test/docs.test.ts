import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { compilersFromOldest } from "./support/compiler.js";
import { jsdocExamples, pageExamples, pages, promisedOutput } from "./support/examples.js";
import { unexpectedResults } from "./support/expected-errors.js";
import { brokenLinksIn } from "./support/links.js";
import { root, scratchProject } from "./support/project.js";

// PGlite's WebAssembly runs too briefly to be worth optimising.
const node = async (...args) =>
  (await promisify(execFile)(process.execPath, ["--liftoff-only", ...args], { cwd: root })).stdout;

test.each(compilersFromOldest)(
  "every example and quoted message holds on TypeScript %s",
  async (version) => {
    expect(Math.min(pageExamples.length, jsdocExamples.length)).toBeGreaterThan(10);
    const files = [...pageExamples, ...jsdocExamples].map(({ name, source }) => [name, source]);
    const settings = { version, options: { types: ["node"] } };
    expect(await unexpectedResults(Object.fromEntries(files), settings)).toEqual([]);
  },
);

const programs = pageExamples.filter(
  ({ source }) => !/^\s*(declare |\/\/ @ts-expect-error)/m.test(source),
);

test.each(programs)("$name runs and prints what it says", async ({ source }) => {
  const { code } = transformSync(source, { loader: "ts", target: "node20" });
  using project = scratchProject({ "example.js": code });
  const printed = await node(join(project.folder, "example.js"));
  expect(printed.split("\n").filter(Boolean)).toEqual(promisedOutput(source));
});

test.each(pages)("the links in %s lead to files and headings that exist", (page) => {
  expect(brokenLinksIn(join(root, page))).toEqual([]);
});

test("npm start shows the rows before and after, and both compiler messages", async () => {
  const printed = await node("--import", "tsx", "docs/examples/tour.ts");
  expect(printed).toMatch(/Before.*'old'.*3 rows.*After.*128.*256.*512.*'String'/s);
  expect(printed).toContain(`Property 'updateTable' does not exist on type 'Step<"row" | "rows",`);
  expect(printed).toContain(`Property 'row' does not exist on type 'Step<"column",`);
});
