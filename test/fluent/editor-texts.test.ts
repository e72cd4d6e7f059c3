import { expect, test } from "vitest";
import { compile, compilers } from "../support/compiler.js";
import { languageService } from "../support/editor.js";
import { scratchProject } from "../support/project.js";

// What an author or a caller reads in the editor.

const head = `
import { fluent, type Next } from "stepchain";
import { fluent as unchecked } from "stepchain/unchecked";
declare class Query {
  size: number;
  /** Doc of select. */
  select(column: string): this;
  from(table: string): this;
  where(sql: string): this;
  /** Doc of limit. */
  limit(count: number): Next<this>;
  /** Doc of the first with. */
  with(name: string): Next<this>;
  /** Doc of the second with. */
  with(name: string, value: number): Next<this>;
  run(): string;
}
declare class Box<Item> { constructor(item: Item); add(item: Item): this; take(): Item }
`;

const methods = ["from", "limit", "run", "select", "where", "with"];
const each = (before, after = "") => methods.map((name) => before + name + after);

// biome-ignore format: a table
const completions = [
  ['fluent(Query, "^")', each("")],
  ['fluent(Query, "select from w^")', ["select from where", "select from with"]],
  ['fluent(Query, "select ^")', ["select ", ...each("select ")]],
  ['fluent(Query, "select+^")', ["select+", ...each("select+ ")]],
  ['fluent(Query, "select+f^")', ["select+from"]],
  ['fluent(Query, "select | ^")', each("select | ")],
  ['fluent(Query, "select&l^")', ["select&limit"]],
  ['fluent(Query, "select (^")', each("select (")],
  ['fluent(Query, "select (from | ^) run")', each("select (from | ", ") run")],
  ['fluent(Query, "select{1,2} r^")', ["select{1,2} run"]],
  ['fluent(Query, "s^ from run")', ["select from run"]],
  ['fluent(Query, "<x> r^", { rules: { x: "from" } })', ["<x> run"]],
  ['fluent(Query, "<x>", { rules: { x: "from l^" } })', ["from limit"]],
  ['fluent(Box, "add+ t^")', ["add+ take"]],
  ['fluent(() => new Query(), "select f^")', ["select from"]],
  ['unchecked(Query, "select f^")', ["select from"]],
  ['fluent(Query, "select", { always: ["^"] })', methods],
  ['fluent(Query, "select", { always: ["run", "l^"] })', methods],
  ['fluent(Query, "select", { ^ })', ["always", "immutable", "properties", "rules"]],
  ['fluent(Query, "select", { properties: ["^"] })', ["size"]],
  ['fluent(Query, "select si^", { properties: ["size"] })', ["select size"]],
  ['fluent(Query, { start: "a", states: { a: { ^ } } })', methods],
  ['fluent(Query, { start: "a", states: { a: { from: "a", w^ } } })', methods.slice(1)],
  ['fluent(Query, { start: "a", states: { a: { from: "^" }, b: {} } })', ["a", "b"]],
  ['fluent(Query, { start: "^", states: { a: { from: "a" }, b: {} } })', ["a", "b"]],
];

function withEditor(version, ask) {
  using project = scratchProject({ "use.ts": head });
  const file = `${project.folder}/use.ts`;
  const { service, edit } = languageService(version, file);
  return ask((marked) => {
    edit(head + marked.replace("^", ""));
    return [service, file, head.length + marked.indexOf("^")];
  });
}

const withService = compilers.filter((version) => version !== "7");

test.each(withService)("method names complete in a definition on TypeScript %s", (version) => {
  const offered = withEditor(version, (typed) =>
    completions.map(([marked]) => {
      const [service, file, at] = typed(marked);
      const entries = service.getCompletionsAtPosition(file, at, {})?.entries ?? [];
      return [marked, entries.map(({ name }) => name).sort()];
    }),
  );
  expect(offered).toEqual(completions);
});

test.each(withService)("Next keeps JSDoc in signature help on TypeScript %s", (version) => {
  const start = 'fluent(Query, "(limit | with)*")()';
  const docs = withEditor(version, (typed) =>
    [`${start}.limit(^`, `${start}.with(^`].map((marked) => {
      const [service, file, at] = typed(marked);
      const { items } = service.getSignatureHelpItems(file, at, {});
      return items.map(({ documentation }) => documentation[0]?.text);
    }),
  );
  expect(docs).toEqual([["Doc of limit."], ["Doc of the first with.", "Doc of the second with."]]);
});

test.each(compilers)("mistakes read well on TypeScript %s", async (version) => {
  const always = Array.from({ length: 10 }, (_, index) => `log${index}`);
  const source = `${head}
declare class Logged extends Query { ${always.map((name) => `${name}(): this;`).join(" ")} }
fluent(Logged, "select from run", { always: ${JSON.stringify(always)} })().select("a").run();

let query = fluent(Query, "select+ where* run")().select("a");
query = query.where("x");

const renamed = fluent(Query, "select filter* run");
renamed().select("a").filter("x").run();
renamed().select("a").where("x").run();

unchecked(() => new Query(), "select");
unchecked(Query, "select", { immutable: true });
`;
  const messages = (await compile({ "use.ts": source }, { version })).map(({ message }) => message);
  expect(messages).toEqual([
    expect.stringMatching(/^Property 'run' does not exist on type 'Step<"from", Logged,/),
    expect.stringMatching(/^Type 'Step<"(where|run).* declare the type with StepAfter/s),
    expect.stringMatching(/^Argument of type .* "?'"Unknown method 'filter'/),
    expect.stringContaining("stepchain/unchecked takes a class, not a factory function"),
    expect.stringContaining("stepchain/unchecked does not take 'immutable'"),
  ]);
  expect(messages[1].length).toBeLessThan(600);
});
