import { join } from "node:path";
import { languageService } from "../support/editor.js";
import { scratchProject } from "../support/project.js";
import { median } from "./figures.js";

// Completion latency in a project with 100 builders, beside the same project with no order checks.

const numbers = Array.from({ length: 100 }, (_, index) => index);

function builderFile(number, checked) {
  const names = ["open", "item", "note", "flag", "size"].map((name) => name + number);
  const [open, item, note, flag, size] = names;
  const order = `(${open} (${item} ${note}*)+)+ (${flag}? & ${size}{0,3}) done`;
  return `${checked ? 'import { fluent } from "stepchain";' : ""}
class Plain { ${names.map((name) => `${name}(value: number) { return this; }`).join(" ")} done() { return 1; } }
export const start${number} = ${checked ? `fluent(Plain, "${order}")` : "() => new Plain()"};`;
}

const chain = (number) =>
  `start${number}()${["open", "item", "note", "item", "open", "item", "size"].map((name) => `.${name}${number}(1)`).join("")}`;

const usingAll = numbers
  .map(
    (number) => `import { start${number} } from "./builder${number}.js"; ${chain(number)}.done();`,
  )
  .join("\n");

function latency(checked) {
  const builders = numbers.map((number) => [`builder${number}.ts`, builderFile(number, checked)]);
  using project = scratchProject({ ...Object.fromEntries(builders), "use.ts": usingAll });
  const file = join(project.folder, "use.ts");
  const { service, edit } = languageService("5.9", file);
  // Every keystroke makes a new checker, which remembers nothing.
  const times = numbers.slice(0, 31).map((number) => {
    const text = `${usingAll}\n${chain(number)}.`;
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
