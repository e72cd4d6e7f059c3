import { join } from "node:path";
import { languageService } from "../support/editor.js";
import { scratchProject } from "../support/project.js";
import { median } from "./figures.js";
import { hundred, importOnly, loops, numberedBuilder, numberedChain } from "./fluent-types.js";

// Completion latency in a project with 100 builders, beside the same project with no order checks.

// The arguments that follow the class. Each allows the same chain, and then `flag`.
const definitions = {
  "loops, a group and a count": loops,
  "a choice": '"(open# | item# | note# | size#)+ flag#? done"',
  "any order": '"(open#+ & item#+ & note#? & flag#? & size#?) done"',
  rules: '"<part>+ size#? flag#? done", { rules: { part: "open# (item# note#*)+" } }',
  "a state table": `{ start: "closed", states: {
    closed: { open#: "opened" },
    opened: { item#: "filled" },
    filled: { item#: "filled", note#: "filled", open#: "opened", size#: "sized" },
    sized: { flag#: "sized", done: "finished" },
    finished: {},
  } }`,
};

// What follows the chain, under the order beside it. A plain class has no helper to compare it with.
const helpers = {
  "a choice, and then $if": [definitions["a choice"], ".$if(true, (step) => step.size#(1))"],
  "a choice, and then $each": [definitions["a choice"], ".$each([1], (step, n) => step.size#(n))"],
};

const keystrokes = 31;

const usingAll = hundred
  .map((number) => {
    const imported = `import { start${number} } from "./builder${number}.js";`;
    return `${imported} ${numberedChain(number)}.done();`;
  })
  .join("\n");

function projectOf(definition) {
  const builders = hundred.map((number) => [
    `builder${number}.ts`,
    (definition ? importOnly : "") + numberedBuilder(number, definition),
  ]);
  return scratchProject({ ...Object.fromEntries(builders), "use.ts": usingAll });
}

/** Gives a function that types a builder's chain, and times the completions after it. */
function editorOf({ folder }, ending) {
  const file = join(folder, "use.ts");
  const { service, edit } = languageService("5.9", file);
  return (number) => {
    const text = `${usingAll}\n${numberedChain(number)}${ending.replaceAll("#", number)}.`;
    edit(text);
    const started = performance.now();
    const { entries } = service.getCompletionsAtPosition(file, text.length, {});
    const elapsed = performance.now() - started;
    if (!entries.some(({ name }) => name === `flag${number}`)) throw new Error("wrong completions");
    return elapsed;
  };
}

// Every keystroke makes a new checker, which remembers nothing. The two projects take turns, so
// that a busy moment slows both.
function compare(definition, helper = "") {
  using plainProject = projectOf(undefined);
  using checkedProject = projectOf(definition);
  const [inPlain, inChecked] = [editorOf(plainProject, ""), editorOf(checkedProject, helper)];
  const times = { plain: [], checked: [] };
  for (const number of hundred.slice(0, keystrokes)) {
    times.plain.push(inPlain(number));
    times.checked.push(inChecked(number));
  }
  const [plain, checked] = [times.plain, times.checked].map((all) => median(all.slice(1)));
  return {
    "after a keystroke": `${checked.toFixed(0)} ms`,
    unchecked: `${plain.toFixed(0)} ms`,
    ratio: `${(checked / plain).toFixed(1)}x`,
    "ratio on opening": `${(times.checked[0] / times.plain[0]).toFixed(1)}x`,
  };
}

// This warms the compiler's own code, so it is not counted.
compare(loops);
const rows = [
  ...Object.entries(definitions).map(([name, definition]) => [name, compare(definition)]),
  ...Object.entries(helpers).map(([name, args]) => [name, compare(...args)]),
];
console.log("\nCompletion after a 7-call chain, in a project with 100 builders (TypeScript 5.9)");
console.table(Object.fromEntries(rows));
