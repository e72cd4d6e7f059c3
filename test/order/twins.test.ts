import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DefinitionError, fluent } from "../../src/index.js";
import { allowedOn, classWith, thrownBy } from "../support/chains.js";
import { compile, compilers } from "../support/compiler.js";
import { called, definition, offers, preamble, withLines } from "../support/generated-types.js";
import { accepts } from "../support/matcher.js";
import { names, picks, randomOrder, randomText, seed, walk } from "../support/random-orders.js";

const Plain = classWith(names);

describe("random orders agree with an independent matcher", () => {
  test("at run time", () => {
    const walks = fc.array(picks(7), { minLength: 3, maxLength: 3 });
    const property = fc.property(randomOrder, walks, ({ tree, order, options }, walks) => {
      const start = fluent(Plain, order, options);
      for (const { chain, allowed } of walks.map((steering) => walk(tree, steering))) {
        const builder = start();
        const found = [
          allowedOn(
            builder,
            names.filter((name) => name in builder),
          ),
        ];
        for (const name of chain) {
          found.push(
            allowedOn(
              builder[name](),
              names.filter((other) => other in builder),
            ),
          );
        }
        expect(found).toEqual(allowed);
      }
    });
    fc.assert(property, { seed, numRuns: 600 });
  });

  test.each(compilers)("on TypeScript %s", async (version) => {
    const samples = fc.sample(fc.tuple(randomOrder, picks(6)), {
      seed: seed + Number(version) * 10,
      numRuns: 100,
    });
    const blocks = samples.map(([{ tree, order, options }, steering]) => {
      const { chain, allowed } = walk(tree, steering);
      const checks = allowed.map((wanted, length) => {
        const before = chain.slice(0, length);
        const whole = `Accepts<typeof start, "${before.join(" ")}">`;
        return `${offers(`start()${called(before)}`, wanted)} true satisfies Same<${whole}, ${accepts(tree, before)}>;`;
      });
      return `{ const start = ${definition(order, options)}; ${checks.join(" ")} }`;
    });
    const source = preamble(names) + blocks.join("\n");
    expect(withLines(await compile({ "orders.ts": source }, { version }), source)).toEqual([]);
  });
});

describe("random text", () => {
  const optionsFor = (rule) => ({ rules: { x: rule } });
  const problemIn = (order, rule) => thrownBy(() => fluent(Plain, order, optionsFor(rule)));

  test("either parses or throws a DefinitionError", () => {
    const property = fc.property(
      randomText,
      fc.oneof(fc.constant("a"), randomText),
      (order, rule) => {
        expect(problemIn(order, rule) ?? new DefinitionError()).toBeInstanceOf(DefinitionError);
      },
    );
    fc.assert(property, { seed, numRuns: 5000 });
  });

  test.each(compilers)("gets the same words from TypeScript %s as at run time", async (version) => {
    const texts = fc.sample(randomText, { seed: seed + Number(version) * 10, numRuns: 400 });
    const cases = texts.map((text, index) => (index % 4 ? [text, "a"] : ["<x> b", text]));
    const lines = cases.map(([order, rule]) => {
      const problem = problemIn(order, rule);
      const start = definition(order, optionsFor(rule));
      // The Factory of a refused definition is typed as returning the problem, or one of several.
      const factory = `Factory<typeof Plain, ${JSON.stringify(order)}, ${JSON.stringify(optionsFor(rule))}>`;
      const result = problem ? JSON.stringify(problem.message) : "";
      return problem
        ? `{ // @ts-expect-error\n${start};\n${result} satisfies ReturnType<${factory}>; }`
        : `${start}().$dynamic();`;
    });
    expect(lines.filter((line) => line.startsWith("fluent")).length).toBeGreaterThan(10);
    const source = preamble(names) + lines.join("\n");
    expect(withLines(await compile({ "texts.ts": source }, { version }), source)).toEqual([]);
  });
});
