import { join } from "node:path";
import { expect, test } from "vitest";
import { compilersFromOldest } from "./support/compiler.js";
import {
  jsdocExamples,
  outputOf,
  pageExamples,
  pages,
  promisedOutput,
  runnable,
} from "./support/examples.js";
import { unexpectedResults } from "./support/expected-errors.js";
import { brokenLinksIn } from "./support/links.js";
import { root } from "./support/project.js";

test.each(compilersFromOldest)(
  "every example and quoted message holds on TypeScript %s",
  async (version) => {
    expect(Math.min(pageExamples.length, jsdocExamples.length)).toBeGreaterThan(10);
    const files = [...pageExamples, ...jsdocExamples].map(({ name, source }) => [name, source]);
    const settings = { version, options: { types: ["node"] } };
    expect(await unexpectedResults(Object.fromEntries(files), settings)).toEqual([]);
  },
);

test.each(runnable(pageExamples))("$name runs and prints what it says", async ({ source }) => {
  expect(await outputOf(source)).toEqual(promisedOutput(source));
});

test.each(pages)("the links in %s lead to files and headings that exist", (page) => {
  expect(brokenLinksIn(join(root, page))).toEqual([]);
});
