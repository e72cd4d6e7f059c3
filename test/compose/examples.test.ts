import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compilers } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";
import { root } from "../support/project.js";

// A block that runs cannot hold a wrong line. Each mistake here is added to the block that has `in`.
const mistakes = [
  { in: "function create", add: 'create(URL, "/docs", 1);', error: "type '1' is not assignable" },
  { in: "function create", add: "create(URL);", error: "Expected 2-3 arguments" },
  { in: "class Port", add: "new Port(1);", error: "is private" },
  { in: "class Port", add: 'const port: Port = { toString: () => "" };', error: "'#number'" },
  { in: "class Client", add: 'client().query("");', error: "Property 'query' does not exist" },
  { in: "function handler", add: 'handler("sum").handle("a");', error: "type 'number[]'" },
  { in: "class Celsius", add: "parseAll(Map, []);", error: "Property 'parse' is missing" },
  { in: "class Service", add: 'users.find("1");', error: "type 'number'" },
  {
    in: "class Greeter",
    add: "class Lazy implements Join<[NameStep, GreetStep]> { name() { return start.name(''); } }",
    error: "Property 'greet' is missing",
  },
  {
    in: "class Transaction",
    add: 'transaction().updateTable("t").row(1).row(2);',
    error: "Property 'row' does not exist on type 'ColumnStep'",
  },
  {
    in: "const signing",
    add: 'signedEmail().to("a").send();',
    error: `Property 'send' does not exist on type 'Step<`,
  },
  { in: "const signing", add: 'email().to("a").sign("k");', error: "'sign' does not exist" },
];

const blocks = ["recipes.md", "composition.md"].flatMap((page) => {
  const text = readFileSync(join(root, "docs", page), "utf8");
  return [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, block]) => block);
});

test.each(compilers)("the examples refuse what they are meant to on %s", async (version) => {
  const files = mistakes.map((mistake, index) => {
    const block = blocks.find((text) => text.includes(mistake.in));
    expect(block).toBeDefined();
    const wrong = `// @ts-expect-error: ${mistake.error}\n${mistake.add}`;
    return [`example-${index}.ts`, `${block}${wrong}\nexport {};`];
  });
  const settings = { version, options: { types: ["node"] } };
  expect(await unexpectedResults(Object.fromEntries(files), settings)).toEqual([]);
});
