import { expect, test } from "vitest";
import { compile, compilers } from "../support/compiler.js";
import { called, definition, offers, preamble, withLines } from "../support/generated-types.js";

// Users' declaration files spell out steps, and with them the tidied order and the rest. So a chain
// must keep reaching the same texts, and a step written with them must keep its meaning.

// biome-ignore format: a table
const steps = [
  { order: "( a  b+ )", tidied: "(a b+)", chain: [], rest: "a, b+", next: ["a"] },
  { order: "a* | b", tidied: "a*|b", chain: [], rest: "a*|b", next: ["a", "b"] },
  { order: "(a (b c+)+)+ d", chain: ["a", "b", "c"], rest: "c*, (b c+)*, (a (b c+)+)*, d", next: ["a", "b", "c", "d"] },
  { order: "(a & b+ & d) c", tidied: "(a&b+&d) c", chain: ["d", "b"], rest: "[a & b*], c", next: ["a", "b"] },
  { order: "a b&(c|d){2}", chain: ["a"], rest: "b, [(c|d){2}]", next: ["b"] },
  { order: "a{1, 3} b{0}", tidied: "a{1,3} b{0}", chain: ["a"], rest: "a{0,2}, b{0}", next: ["a"] },
  { order: "a{2,} b", chain: ["a"], rest: "a+, b", next: ["a"] },
  { order: "(a{2} b){100,110}", chain: ["a"], rest: "a{1}, b, (a{2} b){99,109}", next: ["a"] },
  { order: "a b|a c d|a", chain: ["a"], rest: "(b|c d)?", next: ["b", "c"] },
  { order: "a* a b", chain: ["a"], rest: ["a*, a, b", "b"], next: ["a", "b"] },
  { order: "a+? b", chain: ["a", "b"], rest: "", next: [] },
];

const union = (texts) => [texts].flat().map(JSON.stringify).join(" | ") || "never";

test.each(compilers)("steps keep their spelling on TypeScript %s", async (version) => {
  const lines = steps.flatMap(({ order, tidied = order, chain, rest, next }) => {
    const written = `Step<${union(next)}, Plain, ${union(rest)}, "${tidied}", {}>`;
    const reached = `${definition(order)}()${called(chain)}`;
    return [
      `{ const step = ${reached}; true satisfies Same<Texts<typeof step>, [${union(rest)}, "${tidied}"]>; }`,
      offers(`({} as ${written}).$if(true, (step) => step)`, next),
    ];
  });
  const source = `${preamble(["a", "b", "c", "d"])}import type { Step } from "stepchain";
type Texts<Here> = Here extends Step<infer _A, infer _B, infer Rest, infer Order, infer _C> ? [Rest, Order] : never;
${lines.join("\n")}`;
  expect(withLines(await compile({ "steps.ts": source }, { version }), source)).toEqual([]);
});

test.each(compilers)("a step may have loose texts on TypeScript %s", async (version) => {
  const source = `${preamble(["a", "b"])}import type { Step } from "stepchain";
declare const anything: Step<any, any, any, any, any>;
anything.$if(true, (step) => step).$dynamic();
declare const loose: Step<"a", Plain, string, string>;
loose.a();
type IsStep<Here> = Here extends Step<any, infer _Class, any, any, any> ? true : false;
false satisfies IsStep<Plain>;`;
  expect(withLines(await compile({ "loose.ts": source }, { version }), source)).toEqual([]);
});
