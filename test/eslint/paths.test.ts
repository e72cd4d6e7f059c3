import fc from "fast-check";
import { expect, test } from "vitest";
import { randomOrder, seed } from "../support/random-orders.js";
import { lint } from "./support/linter.js";
import { linesOf, runAll, sourceOf, statements, withCallbacks } from "./support/programs.js";

// Random programs are linted, and also run down every path on a builder that `fluent` checks.

const numRuns = Number(process.env.PROGRAMS ?? 200);

/** For each program: the lines that the rule reports, and what its runs met. */
async function lintAndRun(programs, isResource, opening = ["let x = make(), y = x;"]) {
  const samples = fc.sample(fc.tuple(randomOrder, programs), { seed, numRuns });
  const cases = [];
  for (const [index, [definition, program]] of samples.entries()) {
    const lines = linesOf(definition.tree, program, opening);
    const type = `Builder${index}`;
    const { order, options } = definition;
    cases.push({
      file: `program-${index}.ts`,
      source: sourceOf(type, lines),
      entry: { type, order, rules: options.rules, resource: isResource },
      runs: await runAll(definition, lines),
    });
  }
  // Each program is linted with its own entry alone.
  const rulesFor = (name) => ({
    "stepchain/order": ["error", [cases.find(({ file }) => file === name).entry]],
  });
  const sources = Object.fromEntries(cases.map(({ file, source }) => [file, source]));
  const messages = lint(sources, rulesFor, []);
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
  const cases = await lintAndRun(statements(false), false);
  const disagreements = cases.filter(
    ({ reported, runs }) =>
      sorted(reported.refused) !== sorted(runs.refused) ||
      reported.dropped.size > 0 !== runs.dropped.size > 0,
  );
  expect(disagreements).toEqual([]);
  expect(share(cases, ({ refused }) => refused.size > 0)).toBeGreaterThan(0.2);
  expect(share(cases, isRight)).toBeGreaterThan(0.05);
});

test.each([
  ["throws, rejections, catches and loans", statements(true)],
  [
    "awaited callbacks and promise chains",
    withCallbacks,
    ["const x = make();", "const y = make();"],
  ],
])("with %s, it reports just the resources that some run leaks", async (_, programs, opening) => {
  const cases = await lintAndRun(programs, true, opening);
  const disagreements = cases.filter(
    ({ reported, runs }) =>
      sorted(reported.refused) !== sorted(runs.refused) ||
      sorted(reported.dropped) !== sorted(runs.dropped),
  );
  expect(disagreements).toEqual([]);
  expect(share(cases, ({ droppedByError }) => droppedByError.size > 0)).toBeGreaterThan(0.15);
  expect(share(cases, isRight)).toBeGreaterThan(0.05);
});
