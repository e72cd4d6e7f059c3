import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toMermaid } from "../../src/diagram/index.js";
import { fluent, machine } from "../../src/index.js";
import { transaction } from "../../src/transaction/index.js";
import { accepts } from "../support/matcher.js";
import { root } from "../support/project.js";
import { picks, randomOrder, walk } from "../support/random-orders.js";
import { diagramOf, drawingOf, parsed } from "./drawing.js";
import { follows } from "./follow.js";

const numbered = (count, suffix = "") =>
  Array.from({ length: count }, (_, at) => `m${at}${suffix}`);
const labels = (items) => items.map(({ label }) => label);

test("a drawing allows the chains that its order allows, and no others", async () => {
  const verdicts = { true: 0, false: 0 };
  const walks = fc.array(picks(6), { minLength: 4, maxLength: 4 });
  const property = fc.asyncProperty(
    randomOrder,
    walks,
    async ({ tree, order, options }, routes) => {
      const drawing = await drawingOf(order, options);
      for (const { chain } of routes.map((route) => walk(tree, route))) {
        const starts = [[], ...chain.map((_, at) => chain.slice(0, at + 1))];
        for (const tried of [...starts, chain.slice(1), chain.toReversed()]) {
          const wanted = accepts(tree, tried);
          expect(follows(drawing, tried), `${tried}`).toBe(wanted);
          verdicts[wanted]++;
        }
      }
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 200 });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(1000);
});

test.skipIf(!process.env.ORDERS_FILE)("published orders are drawn as they behave", async () => {
  const published = JSON.parse(readFileSync(process.env.ORDERS_FILE, "utf8"));
  expect(published.length).toBeGreaterThan(0);
  for (const { order, options, accept, reject } of published) {
    const drawing = await drawingOf(order, options);
    const followed = [...accept, ...reject].filter((chain) => follows(drawing, chain.split(" ")));
    expect(followed).toEqual(accept);
  }
});

test.each([
  ["(updateTable (row column+)+)+ getTransaction", 5],
  ["a b | a c", 3],
  ["a c d | b c d", 4],
  ["a* a*", 1],
  ["(a | b)* | (a* b*)*", 1],
  ["x (a & b) z | y (b & a) z", 4],
  ["x a a* | y a* a", 3],
])("%s has %i states, none of them a duplicate", async (order, count) => {
  expect((await drawingOf(order)).states).toHaveLength(count);
});

test("a table keeps its names, and states that behave alike are drawn as one", async () => {
  const states = { done: {}, idle: { go: "busy", rush: "urgent" }, busy: { stop: "done" } };
  const table = { start: "idle", states: { ...states, urgent: { stop: "done" } } };
  const drawing = await drawingOf(table, { always: ["log"] });
  expect(labels(drawing.states)).toEqual(["idle", "done", "busy, urgent"]);
  expect(follows(drawing, ["rush", "log", "stop"])).toBe(true);
  expect(follows(drawing, ["go"])).toBe(false);

  const ending = await drawingOf({ ...table, end: ["busy"] });
  expect([["go"], ["rush"], ["go", "stop"]].filter((chain) => follows(ending, chain))).toEqual([
    ["go"],
  ]);
});

test("a state where the chain may end, or go on, says so", async () => {
  expect(labels((await drawingOf("a b?")).states)).toEqual(["start", "may end", "end"]);
  const table = { start: "idle", states: { idle: { ping: "idle" } }, end: ["idle"] };
  expect(labels((await drawingOf(table)).states)).toEqual(["idle<br>(may end)"]);
});

test.each([
  [["log", Symbol.iterator], "at any step: log | [Symbol.iterator]"],
  [[Symbol('a"b'), Symbol()], 'at any step: [a"b] | [symbol]'],
  ["*", "at any step: every method that the order does not name"],
  [[], undefined],
])("always: %o is drawn as a flag", async (always, label) => {
  const { nodes } = await drawingOf("a b", { always });
  expect(nodes.find(({ id }) => id === "always")?.label).toBe(label);
});

test("a property is a box if the order names it, and is on a flag if not", async () => {
  const drawing = await drawingOf("to equal", { properties: ["to", "actual", "x"] });
  expect(follows(drawing, ["to", "equal"])).toBe(true);
  const flag = drawing.nodes.find(({ id }) => id === "readable");
  expect(flag.label).toBe("readable at any step: actual | x");
});

test("a 30-member group is one box for each member, in a grid", async () => {
  const { nodes, states, text } = await drawingOf(`(${numbered(30).join(" & ")}) build`);
  expect(states).toHaveLength(3);
  expect(labels(nodes.filter(({ parentId }) => parentId))).toEqual(numbered(30));
  expect(text.split("\n").filter((line) => line.includes("~~~"))).toHaveLength(4);
});

test("a rule is drawn once, and only if the order uses it", async () => {
  const rules = { item: "leaf | open <list> close", list: "<item>*", unused: "leaf" };
  const { nodes } = await drawingOf("<item> <item>", { rules });
  const groups = labels(nodes.filter(({ isGroup }) => isGroup));
  expect(groups.sort()).toEqual(["rule <item>", "rule <list>"]);
});

test.each([
  ["large counts", "((a{500} b){1,500} c){500,}", 20],
  ["an ambiguous order", `(a | b)* a ${"(a | b) ".repeat(40)}`, 45],
  ["a long run of optional calls", `${numbered(200, "?").join(" ")} run`, 410],
  ["deep nesting", `${"(a & ".repeat(29)}b${")+".repeat(29)}`, 100],
])("%s stays small", async (_name, order, mostArrows) => {
  const { edges } = await drawingOf(order);
  // The arrow out of a box only continues the one into it.
  expect(edges.filter(({ start }) => start[0] === "s").length).toBeLessThanOrEqual(mostArrows);
});

test("an order with too many calls for boxes has them on its arrows", async () => {
  const names = numbered(300);
  const drawing = await drawingOf(names.join(" "));
  expect(labels(drawing.edges)).toEqual(names);
  expect([names, names.slice(1)].map((chain) => follows(drawing, chain))).toEqual([true, false]);
});

test("a dotted arrow skips an optional call", async () => {
  const drawing = await drawingOf("a? b* c? d? e? f");
  const dotted = drawing.edges.filter(({ pattern }) => pattern === "dotted");
  expect(labels(dotted)).toEqual(["without a call", "without a call"]);
  const chains = ["f", "b b e f", "a c d f", "c b f", "a a f", "a"];
  expect(chains.filter((chain) => follows(drawing, chain.split(" ")))).toEqual(chains.slice(0, 3));
});

// biome-ignore format: a list of samples
const awkward = [
  "end", "subgraph", 'say "hi"', "a[0](x){y}", "größe 名前 🙂", "a --> b", "a|b", "a\nb", " a ",
  "%% note", '%%{init: {"theme": "dark"}}%%', "<b>x</b>", "**b** _i_ `c`", "__x__", "$$x^2$$",
  "fa:fa-car", "direction LR", "#35; &amp;", "style a:#f;", "a\\nb",
];

test("method and state names stay text", async () => {
  const name = fc.string({ unit: "grapheme", minLength: 1 }).map((text) => `x${text}`);
  const property = fc.asyncProperty(name, async (text) => {
    const drawing = await drawingOf({ start: text, states: { [text]: { [text]: "z" }, z: {} } });
    expect(labels(drawing.states)).toEqual([text, "z"]);
    expect(labels(drawing.nodes.filter(({ id }) => id === "b0"))).toEqual([text]);
    // The parser passes markup on to the renderer, so none may be left in a label.
    const written = drawing.text.match(/s0\(\["(.*)"\]\)/)[1];
    expect(written.replaceAll(/#\d+;/g, "")).not.toMatch(/[<>&*`$:%\\]|__/);
  });
  await fc.assert(property, { seed: 6, numRuns: 60, examples: awkward.map((text) => [text]) });
});

test("the manual shows the transaction's real diagram", () => {
  const page = readFileSync(join(root, "docs", "order.md"), "utf8");
  expect(page.match(/```mermaid\n(.*?)```/s)[1]).toBe(toMermaid(transaction));
});

async function movesDrawn(start, states) {
  const { edges, nodes } = await parsed(
    toMermaid(machine(() => ({}), { field: "state", start, states })),
  );
  const label = (id) => nodes.find((node) => node.id === id).label;
  const from = (id) => edges.filter((edge) => edge.start === id).map(({ end }) => end);
  const moves = nodes
    .filter(({ id }) => /^s\d/.test(id))
    .flatMap(({ id }) => from(id).map((box) => [id, box, ...from(box)].map(label).join(" > ")));
  return { starts: from("start").map(label), moves };
}

test("a machine has an arrow to each target, and its states stay apart", async () => {
  const states = { due: { pay: ["paid", "due"], cancel: "off" }, paid: {}, off: {} };
  expect(await movesDrawn(["due", "paid"], states)).toEqual({
    starts: ["due", "paid"],
    moves: ["due > pay > paid", "due > pay > due", "due > cancel > off"],
  });
});

test("a machine's target of every state is one arrow, unless there are only two", async () => {
  expect(await movesDrawn("*", { 0: { open: "*" }, 1: { "a<b": 2 }, 2: {} })).toEqual({
    starts: ["any state"],
    moves: ["0 > open > any state", "1 > a<b > 2"],
  });
  expect(await movesDrawn(0, { 0: { open: "*" }, 1: {} })).toEqual({
    starts: ["0"],
    moves: ["0 > open > 0", "0 > open > 1"],
  });
});

test.each([
  ["ee75ca6", {}],
  ["f7f7e1d", { alwaysSymbols: [], allowsOthers: false }],
  ["6fbeff6", { alwaysSymbols: [], allowsOthers: false, properties: [] }],
])("a factory of release %s is drawn", (_release, added) => {
  const drawn = (parts) => {
    const grammar = { skippable: new Set(), methods: ["a"], always: ["log"], ...parts, ...added };
    return toMermaid(Object.assign(() => {}, { [Symbol.for("stepchain.grammar")]: grammar }));
  };
  const call = { kind: "call", name: "a" };
  const root = { kind: "repeat", body: { kind: "rule", name: "one" }, min: 1, max: Infinity };
  expect(drawn({ root, rules: new Map([["one", call]]) })).toBe(
    diagramOf("<one>+", { rules: { one: "a" }, always: ["log"] }),
  );
  const table = { start: "new", states: { new: { a: "done" }, done: {} } };
  expect(drawn({ root: { kind: "rule", name: "new" }, rules: new Map(), table })).toBe(
    diagramOf(table, { always: ["log"] }),
  );
});

test("anything but a factory is refused", () => {
  class Job {
    run() {}
  }
  const job = fluent(Job, "run");
  for (const wrong of [undefined, null, "run", Job, job(), () => job()]) {
    expect(() => toMermaid(wrong)).toThrow("toMermaid takes the factory that fluent returned");
  }
});
