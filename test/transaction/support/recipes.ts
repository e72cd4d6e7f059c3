import { join } from "node:path";
import { transformSync } from "esbuild";
import { examplesIn } from "../../support/examples.js";
import { root, scratchProject } from "../../support/project.js";

/** The JavaScript of the manual's example that exports a function. */
export function recipeSource(name) {
  const { source } = ["docs/orms.md", "docs/bulk-recipes.md"]
    .flatMap((page) => examplesIn(page))
    .find((example) => new RegExp(`^export .*function ${name}\\(`, "m").test(example.source));
  return transformSync(source, { loader: "ts", target: "node20" }).code;
}

/** That function itself. It imports the source of stepchain, as the tests do. */
export async function recipe(name) {
  const entry = JSON.stringify(join(root, "src/transaction/index.ts"));
  const code = recipeSource(name).replace('"stepchain/transaction"', entry);
  using project = scratchProject({ "recipe.js": code });
  return (await import(join(project.folder, "recipe.js")))[name];
}
