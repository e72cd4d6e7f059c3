import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** What users can import: `"stepchain"`, `"stepchain/diagram"` and so on. */
export const entries = Object.keys(exports)
  .filter((path) => path !== "./package.json")
  .map((path) => path.replace(".", "stepchain"));

/** A strict consumer's settings. */
export const consumerOptions = {
  target: "ES2022",
  lib: ["ES2022"],
  module: "NodeNext",
  moduleResolution: "NodeNext",
  types: [],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/**
 * Writes `files` (name -> text) as a project inside the checkout, where `"stepchain"` resolves to
 * the built package. The folder goes away at the end of the `using` block.
 */
export function scratchProject(files, options = {}) {
  mkdirSync(join(root, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(root, ".scratch", "project-"));
  const config = { compilerOptions: { ...consumerOptions, ...options }, files: Object.keys(files) };
  writeFiles(folder, { ...files, "tsconfig.json": JSON.stringify(config) });
  return { folder, [Symbol.dispose]: () => rmSync(folder, { recursive: true, force: true }) };
}
