import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./project.js";

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

export const pages = ["README.md", ...filesIn("docs", ".md")];

/**
 * The `ts` code blocks of a page, or of the JSDoc in a source file, as `{ name, source }`.
 * A block that opens with "```ts continued" starts with the code of the last ordinary block.
 */
export function examplesIn(path) {
  let text = readFileSync(join(root, path), "utf8").replaceAll("\r\n", "\n");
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

export const pageExamples = pages.flatMap(examplesIn);
export const jsdocExamples = filesIn("src", ".ts").flatMap(examplesIn);

/** What an example says that it prints, from its `console.log(...); // => text` lines. */
export const promisedOutput = (source) =>
  [...source.matchAll(/\/\/ => (.*)$/gm)].map(([, text]) => text.trim());
