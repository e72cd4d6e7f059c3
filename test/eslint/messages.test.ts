import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { builders, prelude } from "./support/builders.js";
import { allReadyOrders, allRules, lint } from "./support/linter.js";

test("a message says what happened and what was allowed", () => {
  const faults = `${prelude.replaceAll("\n", " ")} import { fluent } from "stepchain";
    declare const db: import("kysely").Kysely<{ users: { id: number } }>, knex: import("knex").Knex;
    let some = db.deleteFrom("users");
    if (a) some = some.where("id", "=", 1);
    await some.execute();
    await knex("users").del();
    export function early() {
      const step = email().from();
      if (a) return;
      step.to().send();
    }
    const base = query().select();
    base.run();
    base.where();
    fluent(class { set() {} end() {} }, "set end");`;
  const messages = lint({ "builders.ts": builders, "faults.ts": faults }, allRules(allReadyOrders));
  expect(messages["faults.ts"].map(({ line, message }) => `${line}: ${message}`)).toEqual([
    "5: Cannot call execute() here, on the path straight from deleteFrom() on line 3: expected where() or whereRef() or clearWhere()",
    "6: Cannot await this, which calls then(), here: expected where() or whereIn() or whereRaw() or whereNull() or whereNot() or whereNotIn() or whereNotNull() or whereExists() or 67 more",
    "8: This chain is dropped by the return on line 9 before it is whole: expected to()",
    "14: Cannot call where() here, because run() on line 13 has moved this builder on: the chain has finished. Go on from the latest step, or use $fork() for a second chain",
    "15: set() returns no step, but the order needs more calls after it. Return this from it, and declare its result as this",
  ]);
});

const withoutTypes = (filename, code, entries = plugin.orders.knex) =>
  new Linter().verify(
    code,
    [
      plugin.configs.recommended,
      { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } },
      { rules: { "stepchain/order": ["error", entries] } },
    ],
    filename,
  );

test.each(
  [
    [{ type: "A", order: "a (b" }, "Unbalanced bracket '('"],
    [{ type: "A", order: "<x>" }, "Unknown rule 'x'"],
    [{ type: "A", order: "<x>", rules: { x: "a |" } }, "In rule 'x': Empty alternative"],
    [{ type: "A", order: { start: "a", states: {} } }, "Unknown state 'a'"],
    [{ type: "A" }, "An order is a string, or"],
    [{ type: "A", order: "a", always: ["b"] }, "Unknown option 'always'"],
    [{ type: "A", order: "a", immutable: "yes" }, "'immutable' is true or false"],
    [{ order: "a" }, "The type is a name, or"],
    [{ type: { from: "package", name: "A" }, order: "a" }, "The type is a name, or"],
    [plugin.orders.kysely, "It is a list: spread it"],
  ].map(([entry, words]) => ({ entry, words })),
)("a bad entry is refused: $words", ({ entry, words }) => {
  const run = () => withoutTypes("a.js", "", [{ type: "B", order: "b" }, entry]);
  expect(run).toThrow(`In entry 2 of stepchain/order: ${words}`);
});

test.each([
  ["a.ts", "export {};"],
  ["a.js", 'import "stepchain";'],
  ["a.cjs", "require('knex');"],
])("%s is told once how to turn type information on", (filename, code) => {
  const messages = withoutTypes(filename, code).map(({ message }) => message);
  expect(messages).toEqual([expect.stringContaining("parserOptions.projectService to true")]);
});

test("a JavaScript file that has nothing to check needs no types", () => {
  expect(withoutTypes("eslint.config.js", 'import "stepchain/eslint";')).toEqual([]);
  expect(withoutTypes("eslint.config.js", 'const type = { package: "knex" }; // "knex"')).toEqual(
    [],
  );
});
