import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { jsdocExamples, pageExamples } from "../support/examples.js";
import { root } from "../support/project.js";
import { allReadyOrders, allRules, lint, linterFor, programIn } from "./support/linter.js";
import { manualEntries } from "./support/manual.js";

const rules = allRules(allReadyOrders);

test("the rules report nothing in the project's source", () => {
  const program = programIn(root);
  const linter = linterFor(program, root);
  const names = program.getRootFileNames().map((file) => relative(root, file));
  expect(names.length).toBeGreaterThan(50);
  expect(
    names.flatMap((name) => linter.messages(name, rules).map((one) => ({ name, ...one }))),
  ).toEqual([]);
});

test("in the docs, the rules report just the lines that say so", () => {
  const folder = join(root, "docs/examples");
  const programs = readdirSync(folder)
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ name, source: readFileSync(join(folder, name), "utf8") }));
  const examples = [...pageExamples, ...jsdocExamples, ...programs];
  const manual = allRules([...allReadyOrders, ...Object.values(manualEntries)]);
  const lintSome = (isLintingPage, chosen) => {
    const some = examples.filter(({ name }) => name.startsWith("docs-linting") === isLintingPage);
    return lint(Object.fromEntries(some.map(({ name, source }) => [name, source])), chosen);
  };
  const messages = { ...lintSome(true, manual), ...lintSome(false, rules) };

  const reported = [];
  const promised = [];
  for (const { name, source } of examples) {
    const lines = source.split("\n");
    for (const { line, ruleId } of messages[name])
      reported.push(`${name} ${ruleId}: ${lines[line - 1]}`);
    for (const line of lines) {
      const [, rule] = /\/\/ (stepchain\/[\w-]+):/.exec(line) ?? [];
      if (rule) promised.push(`${name} ${rule}: ${line}`);
    }
  }
  expect(reported).toEqual(promised);
  expect(promised.length).toBeGreaterThan(5);
});
