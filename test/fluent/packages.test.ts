import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { compilers } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";
import { root, scratchProject } from "../support/project.js";

// Real builders from npm, each under a rule from its own docs. Every program in ./packages is
// compiled, where its wrong chains must be refused, and then run, where they must throw.

const folder = join(root, "test/fluent/packages");
const programs = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
);

test.each(compilers)(
  "the right chains compile, and no wrong one, on TypeScript %s",
  async (version) => {
    const options = { types: ["node"], lib: ["ES2022", "DOM"] };
    expect(await unexpectedResults(programs, { version, options })).toEqual([]);
  },
);

test.each(Object.keys(programs))("%s runs, and its wrong chains throw", async (name) => {
  expect(programs[name]).not.toMatch(/\w\)? as [A-Z{]|\bas (any|never|unknown)\b|: any\b/);
  const { code } = transformSync(programs[name], { loader: "ts", target: "node20" });
  using project = scratchProject({ "program.js": code });
  const run = promisify(execFile)(process.execPath, [join(project.folder, "program.js")]);
  expect(await run).toEqual({ stdout: "", stderr: "" });
});
