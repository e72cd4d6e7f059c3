import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { root, scratchProject } from "./project.js";

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

export const pages = ["README.md", ...filesIn("docs", ".md")];

/**
 * The `ts` code blocks of a page, or of the JSDoc in a source file, as `{ name, source }`.
 * A block that opens with "```ts continued" starts with the code of the last ordinary block.
 */
export function examplesIn(path, written = readFileSync(join(root, path), "utf8")) {
  let text = written.replaceAll("\r\n", "\n");
  if (path.endsWith(".ts")) text = text.replace(/^ *\* ?/gm, "");
  let opening = "";
  return [...text.matchAll(/^ *```ts( continued)?\n(.*?)^ *```$/gms)].map((block) => {
    const [, continued, code] = block;
    const line = text.slice(0, block.index).split("\n").length;
    if (!continued) opening = code;
    const source = `${continued ? opening : ""}${code}export {};\n`;
    return { name: `${path.replace(/\W/g, "-")}-${line}.ts`, source };
  });
}

export const pageExamples = pages.flatMap((path) => examplesIn(path));
export const jsdocExamples = filesIn("src", ".ts").flatMap((path) => examplesIn(path));

/** What an example says that it prints, from its `console.log(...); // => text` lines. */
export const promisedOutput = (source) =>
  [...source.matchAll(/\/\/ => (.*)$/gm)].map(([, text]) => text.trim());

/** The examples that can run: they declare nothing, and expect no error. */
export const runnable = (examples) =>
  examples.filter(({ source }) => !/^\s*(declare |\/\/ @ts-expect-error)/m.test(source));

// PGlite's WebAssembly runs too briefly to be worth optimising.
export const node = async (...args) =>
  (await promisify(execFile)(process.execPath, ["--liftoff-only", ...args], { cwd: root })).stdout;

/** The lines that an example prints. */
export async function outputOf(source) {
  const { code } = transformSync(source, { loader: "ts", target: "node20" });
  using project = scratchProject({ "example.js": code });
  return (await node(join(project.folder, "example.js"))).split("\n").filter(Boolean);
}
