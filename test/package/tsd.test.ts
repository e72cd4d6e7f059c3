import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { examplesIn } from "../support/examples.js";
import { writeFiles } from "../support/project.js";
import { run } from "./run.js";

test("the manual's tsd file runs with no settings, and fails when the order changes", async () => {
  const [{ source }] = examplesIn("docs/testing.md");
  const folder = join(inject("outside"), "tsd");
  writeFiles(folder, {
    "package.json": "{}",
    "index.d.ts": 'export * from "stepchain/unchecked";',
    "index.test-d.ts": source,
  });
  await run(folder, "npm", ["install", inject("tarball"), "tsd@0.33.0"]);
  expect(await run(folder, "npx", ["tsd"])).toBe("");

  writeFiles(folder, { "index.test-d.ts": source.replace("to+ subject?", "to+ subject*") });
  await expect(run(folder, "npx", ["tsd"])).rejects.toThrow(
    /not assignable to parameter of type "send"/,
  );
});
