import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { importedFiles } from "./support/compiler.js";
import { root } from "./support/project.js";

const read = (...path) => readFileSync(join(root, ...path), "utf8");

test.each(["stepchain", "stepchain/transaction", "stepchain/unchecked"])(
  "importing %s loads at most 5 files, all of them ours",
  async (entry) => {
    const files = await importedFiles(`import "${entry}";`);
    // A user's declarations can name the main entry's types only if it is among them.
    expect(files).toContain(join("dist", "index.d.ts"));
    expect(files.filter((file) => !file.startsWith("dist"))).toEqual([]);
    expect(files.length).toBeLessThanOrEqual(5);
  },
);

test("type-fest's types ship with its licence, without its comments, and are not exported", () => {
  const inlining = readdirSync(join(root, "dist"))
    .filter((name) => /\.d\.c?ts$/.test(name))
    .map((name) => read("dist", name))
    .filter((text) => text.includes("type IsUnion<"));
  expect(inlining).toHaveLength(1);

  for (const text of inlining) {
    expect(text).toContain(read("node_modules", "type-fest", "license-mit"));
    expect(text).not.toMatch(/from ['"]type-fest/);
    expect(text).not.toMatch(/^export .*\b(IsUnion|RequiredKeysOf|Simplify)\b/m);
  }
});

test("the file that the entries share exports no name that users cannot import", () => {
  const exportsOf = (file) =>
    read("dist", file)
      .match(/^export .*/gm)
      .join(" ")
      .match(/[\w$]+/g);
  const reexported = [...exportsOf("index.d.cts"), ...exportsOf("unchecked.d.cts")];
  expect(exportsOf("core.d.cts").filter((name) => ![...reexported, "type"].includes(name))).toEqual(
    [],
  );
});
