import { relative } from "node:path";
import built from "stepchain/eslint";
import { allReadyOrders, allRules, linterFor, programIn } from "../eslint/support/linter.js";
import { root, scratchProject } from "../support/project.js";
import { median } from "./figures.js";
import {
  branchingFunction,
  failingFunction,
  longFunction,
  service,
  shared,
} from "./lint-samples.js";

// The four rules, with every ready order, against one rule that most typed setups already run.

const ours = allRules(allReadyOrders);
const floating = { "@typescript-eslint/no-floating-promises": "error" };
const rounds = 7;

/** Milliseconds in the rules, and of CPU time for the whole run, on a program that has inferred nothing yet. */
function lintAll(folder, rules) {
  const started = process.cpuUsage();
  const program = programIn(folder);
  program.getTypeChecker();
  const linter = linterFor(program, folder, built);
  let inRules = 0;
  for (const file of program.getRootFileNames())
    inRules += linter.time(relative(folder, file), rules);
  const { user, system } = process.cpuUsage(started);
  return { inRules, whole: (user + system) / 1000 };
}

function compare(folder) {
  // The two take turns, so that a busy moment slows both.
  const runs = Array.from({ length: rounds }, () => [
    lintAll(folder, ours),
    lintAll(folder, floating),
  ]);
  const figures = (measure) => {
    const [our, their] = [0, 1].map((side) => median(runs.map((run) => run[side][measure])));
    return `${our.toFixed(0)} / ${their.toFixed(0)} ms = ${(our / their).toFixed(2)}x`;
  };
  return { "in the rules": figures("inRules"), "whole run": figures("whole") };
}

const services = Array.from({ length: 40 }, (_, number) => [
  `service-${number}.ts`,
  service(number),
]);
using application = scratchProject(
  { "shared.ts": shared, ...Object.fromEntries(services) },
  { types: ["node"] },
);

console.log("All four rules / no-floating-promises");
console.table({ "40 services": compare(application.folder), "stepchain's source": compare(root) });

const shapes = [
  ["chains", longFunction, 20],
  ["resources", failingFunction, 20],
  ["branches", branchingFunction, 3],
  ["branches", branchingFunction, 30],
];
const functions = shapes.flatMap(([name, write, count]) =>
  [count, count * 10].map((size) => [`${name}-${size}.ts`, write(size)]),
);
using growing = scratchProject(
  { "shared.ts": shared, ...Object.fromEntries(functions) },
  { types: ["node"] },
);
const linter = linterFor(programIn(growing.folder), growing.folder, built);
const growthRounds = 7;

const growth = shapes.map(([name, , count]) => {
  // The short one runs ten times, so that both meet as much garbage collection.
  const mean = (size, times) => {
    const each = Array.from({ length: times }, () => linter.time(`${name}-${size}.ts`, ours));
    return each.reduce((sum, time) => sum + time) / times;
  };
  const runs = Array.from({ length: growthRounds }, () => [mean(count, 10), mean(count * 10, 1)]);
  const [short, long] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  const times = { short: `${short.toFixed(1)} ms`, long: `${long.toFixed(1)} ms` };
  return [
    `${count} and ${count * 10} ${name}`,
    { ...times, ratio: `${(long / short).toFixed(1)}x` },
  ];
});

console.log("Time in the rules, for a function ten times as long, once its types are known");
console.table(Object.fromEntries(growth));
