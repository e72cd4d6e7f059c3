import { expect, test } from "vitest";
import { bundle } from "../bench/bundle.js";
import { compilers } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";

test.each(compilers)("exactOptionalPropertyTypes holds for setters on %s", async (version) => {
  const source = `
    import { builder } from "stepchain";
    type Shape = { strict?: string; loose?: string | undefined };
    builder<Shape>().loose(undefined).strict("a").build();
    // @ts-expect-error: 'undefined' is not assignable to parameter of type 'string'
    builder<Shape>().strict(undefined);`;
  const options = { exactOptionalPropertyTypes: true };
  expect(await unexpectedResults({ "use.ts": source }, { version, options })).toEqual([]);
});

const marks = {
  builder: "each field is set once",
  mix: "Mixin ",
  fluent: "Left recursion",
  step: "was detached",
  unchecked: "stepchain/unchecked takes",
  toMermaid: "flowchart",
  sqlite: "BEGIN IMMEDIATE",
  postgres: "pg_trigger",
};

test.each([
  ["mix", "stepchain", ["mix"]],
  ["builder", "stepchain", ["builder"]],
  ["fluent", "stepchain", ["fluent", "step"]],
  ["isNonEmpty", "stepchain", []],
  ["fluent", "stepchain/unchecked", ["unchecked"]],
  ["toMermaid", "stepchain/diagram", ["toMermaid"]],
  ["transaction, sqlite", "stepchain/transaction", ["fluent", "step", "sqlite"]],
])("a bundle of { %s } from %s holds only %j", (names, entry, parts) => {
  const code = bundle(`export { ${names} } from "${entry}";`);
  expect(Object.keys(marks).filter((part) => code.includes(marks[part]))).toEqual(parts);
});
