import { join } from "node:path";
import { transformSync } from "esbuild";
import { do_not_optimize, measure } from "mitata";
import { costOver } from "../support/compiler.js";
import { languageService } from "../support/editor.js";
import { scratchProject } from "../support/project.js";
import { bundle, bundleSize } from "./bundle.js";
import { median } from "./figures.js";
import { fiftyStates, fiveStates } from "./machine-programs.js";

// A machine of five states beside robot3 and XState, and the completions on one of fifty.

async function loaded({ source }) {
  const script = bundle(transformSync(source, { loader: "ts" }).code);
  const { walk, loop } = await import(`data:text/javascript,${encodeURIComponent(script)}`);
  if (walk() !== "shipped" || loop() !== "cart") throw new Error("A machine did not move");
  return { walk, loop };
}

const nanoseconds = async (action) =>
  (await measure(() => do_not_optimize(action()), { min_cpu_time: 1e8 })).p50;

const libraries = Object.entries(fiveStates);
const running = await Promise.all(libraries.map(([, program]) => loaded(program)));

// The libraries take turns, so that a busy moment slows all three.
const rounds = [];
for (let round = 0; round < 7; round++) {
  const times = [];
  for (const { loop, walk } of running) {
    times.push({ move: (await nanoseconds(loop)) / 2, walk: await nanoseconds(walk) });
  }
  rounds.push(times);
}

function speed(library, what) {
  const time = median(rounds.map((times) => times[library][what]));
  const ratio = median(rounds.map((times) => times[library][what] / times[0][what]));
  return `${time.toFixed(0)} ns, ${ratio.toFixed(1)}x`;
}

const rows = {};
for (const [library, [name, program]] of libraries.entries()) {
  const { instantiations, diagnostics } = await costOver(program);
  rows[name] = {
    "gzipped bytes": bundleSize(program.names, program.from),
    instantiations,
    errors: diagnostics.length,
    "a move": speed(library, "move"),
    "a new object and 5 moves": speed(library, "walk"),
  };
}
console.log("\nA machine of five states (instantiations on TypeScript 5.9)");
console.table(rows);
console.log(`  with resume and unwrap: ${bundleSize("machine, resume, unwrap")} bytes`);

/** Gives a function that types some code, and times the completions after it. */
function editorOf({ folder }) {
  const file = join(folder, "use.ts");
  const { service, edit } = languageService("5.9", file);
  return (typed, wanted) => {
    const text = `import { load, start } from "./large.js";\n${typed}.`;
    edit(text);
    const started = performance.now();
    const { entries } = service.getCompletionsAtPosition(file, text.length, {});
    const elapsed = performance.now() - started;
    if (!entries.some(({ name }) => name === wanted)) throw new Error("wrong completions");
    return elapsed;
  };
}

using plainProject = scratchProject({ "large.ts": fiftyStates.plain, "use.ts": "" });
using checkedProject = scratchProject({ "large.ts": fiftyStates.checked, "use.ts": "" });
const editors = [plainProject, checkedProject].map(editorOf);

console.log("\nCompletion on a machine of 50 states and 200 moves (TypeScript 5.9)");
for (const [where, typed] of [
  ["after 7 moves", fiftyStates.chain(7)],
  ["after resume and a test", 'const step = load(); if (step.state === "s7") step'],
]) {
  // The first rounds warm the compiler's own code.
  const times = Array.from({ length: 60 }, () =>
    editors.map((ask) => ask(typed, "from7to8")),
  ).slice(20);
  const [plain, checked] = [0, 1].map((side) => median(times.map((round) => round[side])));
  const both = `${plain.toFixed(0)} ms on the class, ${checked.toFixed(0)} ms on a step`;
  console.log(`  ${where}: ${both}, ${(checked / plain).toFixed(1)}x`);
}
