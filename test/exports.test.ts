import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "./support/project.js";

const index = readFileSync(join(root, "docs/exports.md"), "utf8");

test.each([
  ["stepchain", "index"],
  ["stepchain/unchecked", "unchecked"],
  ["stepchain/diagram", "diagram"],
  ["stepchain/transaction", "transaction"],
])("the manual lists exactly what %s exports", (entry, file) => {
  const path = join(root, `dist/${file}.d.cts`);
  const program = ts.createProgram([path], { noLib: true, noResolve: true, types: [] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(path)),
  );

  const section = index.split("\n## ").find((one) => one.startsWith(`\`${entry}\`\n`));
  const firstCells = section.match(/^\|[^|]*/gm).join();
  const listed = [...firstCells.matchAll(/`(\w+)`/g)].map(([, name]) => name);
  expect(listed.sort()).toEqual(exported.map(({ name }) => name).sort());
});
