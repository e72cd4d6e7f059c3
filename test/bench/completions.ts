import { join } from "node:path";
import { languageService } from "../support/editor.js";
import { scratchProject } from "../support/project.js";
import { median } from "./figures.js";
import { hundred, importOnly, numberedBuilder, numberedChain } from "./fluent-types.js";

// Completion latency in a project with 100 builders, beside the same project with no order checks.

const builderFile = (number, checked) =>
  (checked ? importOnly : "") + numberedBuilder(number, checked);

const usingAll = hundred
  .map(
    (number) =>
      `import { start${number} } from "./builder${number}.js"; ${numberedChain(number)}.done();`,
  )
  .join("\n");

function latency(checked) {
  const builders = hundred.map((number) => [`builder${number}.ts`, builderFile(number, checked)]);
  using project = scratchProject({ ...Object.fromEntries(builders), "use.ts": usingAll });
  const file = join(project.folder, "use.ts");
  const { service, edit } = languageService("5.9", file);
  // Every keystroke makes a new checker, which remembers nothing.
  const times = hundred.slice(0, 31).map((number) => {
    const text = `${usingAll}\n${numberedChain(number)}.`;
    edit(text);
    const started = performance.now();
    const { entries } = service.getCompletionsAtPosition(file, text.length, {});
    const elapsed = performance.now() - started;
    if (!entries.some(({ name }) => name === `flag${number}`)) throw new Error("wrong completions");
    return elapsed;
  });
  return { first: times[0], later: median(times.slice(1)) };
}

// The first project also warms the compiler's own code, so it is not counted.
latency(true);
const [plain, checked] = [false, true].map(latency);
console.log("\nCompletion after a 7-call chain, in a project with 100 builders (TypeScript 5.9)");
for (const [name, key] of [
  ["opening the project", "first"],
  ["after a keystroke", "later"],
]) {
  const ratio = (checked[key] / plain[key]).toFixed(1);
  console.log(
    `  ${name}: ${checked[key].toFixed(0)} ms, unchecked classes ${plain[key].toFixed(0)} ms, ${ratio}x`,
  );
}
