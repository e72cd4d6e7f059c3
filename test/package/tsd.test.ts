import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { examplesIn } from "../support/examples.js";
import { root, writeFiles } from "../support/project.js";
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

test("the manual's command runs tsd in an app that has no index.d.ts", async () => {
  const page = readFileSync(join(root, "docs/testing.md"), "utf8");
  const args = /^npx (tsd --.*)$/m.exec(page)[1].replaceAll('"', "").split(" ");
  const email = `import { fluent } from "stepchain";
    class Email { to() { return this; } send() {} }
    export const email = fluent(Email, "to+ send");`;
  const folder = join(inject("outside"), "tsd-app");
  writeFiles(folder, {
    "package.json": "{}",
    "src/email.ts": email,
    "src/email.test-d.ts": `import type { Accepts } from "stepchain";
      import { expectType } from "tsd";
      import type { email } from "./email.js";
      declare const accepted: Accepts<typeof email, "send">;
      expectType<false>(accepted);`,
  });
  await run(folder, "npm", ["install", inject("tarball"), "tsd@0.33.0"]);
  await expect(run(folder, "npx", ["tsd"])).rejects.toThrow("`index.d.ts` does not exist");
  expect(await run(folder, "npx", args)).toBe("");

  writeFiles(folder, { "src/email.ts": email.replace("to+", "to*") });
  await expect(run(folder, "npx", args)).rejects.toThrow(
    /type true is not assignable to parameter of type false/,
  );
});
