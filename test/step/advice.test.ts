import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { compile, compilers } from "../support/compiler.js";
import { root, scratchProject } from "../support/project.js";
import { compileErrors, library, thrownErrors } from "./mistakes.js";

// No message may advise what cannot work: make each mistake, follow the advice, and try again.

const refused = Object.values(compileErrors).flat();
const thrown = Object.values(thrownErrors).flat();

/** The library, and then `tries`, with each piece of code as a function on a line of its own. */
function program(codes) {
  const lines = codes.map((code) => `async () => { ${code.replaceAll("\n", " ")} },`);
  return `${library}export const tries = [\n${lines.join("\n")}\n];`;
}
const firstLine = library.split("\n").length + 1;

function expectMessage(message, [mistake, says, , never]) {
  const parts = says.split(" ... ").map((part) => part.replace(/[^\w ]/g, "\\$&"));
  expect(message, mistake).toMatch(new RegExp(parts.join(".*"), "s"));
  if (never) expect(message, mistake).not.toContain(never);
}

test("each row of errors.md has a mistake", () => {
  const [tables] = readFileSync(join(root, "docs/errors.md"), "utf8").split("\n## ");
  const rows = [...tables.matchAll(/^\| (.*) \| \[/gm)].map(([, symptom]) => symptom);
  expect(Object.keys({ ...compileErrors, ...thrownErrors })).toEqual(rows);
});

test.each(compilers)("to follow the advice compiles on TypeScript %s", async (version) => {
  const mistakes = refused.map(([mistake]) => mistake);
  const mended = [...refused, ...thrown].map(([, , code]) => code);
  const source = program([...mistakes, ...mended, ...thrown.map(([mistake]) => mistake)]);
  const found = await compile({ "use.ts": source }, { version, options: { types: ["node"] } });

  refused.forEach((row, index) => {
    expectMessage(found.find(({ line }) => line === firstLine + index)?.message ?? "no error", row);
  });
  const others = found.filter(({ line }) => line < firstLine || line >= firstLine + refused.length);
  expect(others.map(({ line, message }) => `${source.split("\n")[line - 1]}\n${message}`)).toEqual(
    [],
  );
});

test("to follow the advice runs", async () => {
  using project = scratchProject({
    "mistakes.ts": program(thrown.map(([mistake]) => mistake)),
    "mended.ts": program([...thrown, ...refused].map(([, , code]) => code)),
  });
  const load = async (name) => (await import(pathToFileURL(join(project.folder, name)).href)).tries;
  const [mistakes, mended] = [await load("mistakes.ts"), await load("mended.ts")];

  for (const [index, row] of thrown.entries()) {
    expectMessage(await mistakes[index]().then((sent) => sent ?? "no error", String), row);
    expect(await mended[index](), row[2]).toBeDefined();
  }
  for (const run of mended.slice(thrown.length)) await run();
});
