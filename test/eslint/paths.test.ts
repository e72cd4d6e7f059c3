import fc from "fast-check";
import { expect, test } from "vitest";
import { randomOrder, seed } from "../support/random-orders.js";
import { lint } from "./support/linter.js";
import { linesOf, runAll, sourceOf, statements } from "./support/programs.js";

// Random programs are linted, and also run down every path on a builder that `fluent` checks.

const numRuns = Number(process.env.PROGRAMS ?? 200);

/** For each program: the lines that the rule reports, and what its runs met. */
async function lintAndRun(isResource) {
  const samples = fc.sample(fc.tuple(randomOrder, statements(isResource)), { seed, numRuns });
  const cases = [];
  for (const [index, [definition, program]] of samples.entries()) {
    const lines = linesOf(definition.tree, program);
    const type = `Builder${index}`;
    const { order, options } = definition;
    cases.push({
      file: `program-${index}.ts`,
      source: sourceOf(type, lines),
      entry: { type, order, rules: options.rules, resource: isResource },
      runs: await runAll(definition, lines),
    });
  }
  const messages = lint(Object.fromEntries(cases.map(({ file, source }) => [file, source])), {
    "stepchain/order": ["error", cases.map(({ entry }) => entry)],
  });
  return cases.map(({ file, ...rest }) => {
    const linesWith = (id) =>
      new Set(messages[file].filter((one) => one.messageId === id).map((one) => one.line));
    return {
      ...rest,
      reported: { refused: linesWith("refused"), dropped: linesWith("unfinished") },
    };
  });
}

const sorted = (lines) => `${[...lines].sort()}`;
const share = (cases, test) => cases.filter(({ runs }) => test(runs)).length / cases.length;
const isRight = ({ refused, dropped }) => refused.size + dropped.size === 0;

test("the rule reports just the lines that some run is refused on, and just the chains that one drops", async () => {
  const cases = await lintAndRun(false);
  const disagreements = cases.filter(
    ({ reported, runs }) =>
      sorted(reported.refused) !== sorted(runs.refused) ||
      reported.dropped.size > 0 !== runs.dropped.size > 0,
  );
  expect(disagreements).toEqual([]);
  expect(share(cases, ({ refused }) => refused.size > 0)).toBeGreaterThan(0.2);
  expect(share(cases, isRight)).toBeGreaterThan(0.05);
});

test("with throws, rejections, catches and loans, it reports just the resources that some run leaks", async () => {
  const cases = await lintAndRun(true);
  const disagreements = cases.filter(
    ({ reported, runs }) =>
      sorted(reported.refused) !== sorted(runs.refused) ||
      sorted(reported.dropped) !== sorted(runs.dropped),
  );
  expect(disagreements).toEqual([]);
  expect(share(cases, ({ droppedByError }) => droppedByError.size > 0)).toBeGreaterThan(0.15);
  expect(share(cases, isRight)).toBeGreaterThan(0.05);
});
