import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { examplesIn, node, promisedOutput } from "../support/examples.js";
import { scratchProject } from "../support/project.js";
import { bundled, reportOf, unbundled } from "./run.js";

let oracle: string[];
beforeAll(async () => {
  oracle = await unbundled();
});

test("unbundled, the application fails only where it means to", () => {
  const thrown = oracle.filter((line) => line.includes(" threw "));
  expect(
    thrown.filter(
      (line) => !/true OrderError|RangeError|DefinitionError|TransactionError/.test(line),
    ),
  ).toEqual([]);
  expect(oracle).toContain('native resolves: [null,true,1,"closed"]');
  expect(oracle).toContain("finally threw false RangeError: bad");
});

test.each(["es2017", "es2020"])(
  "it does the same through esbuild at %s, minified",
  async (target) => {
    expect(await reportOf(bundled({ target, minify: true }))).toEqual(oracle);
  },
);

test("the README's transaction runs from a bundle at ES2020", async () => {
  const { source } = examplesIn("README.md").find((one) => one.source.includes("execute()"));
  // ES2020 has no `await` outside a function.
  const [, imports, body] = /^((?:import .*\n)+)([\s\S]*)export \{\};/.exec(source);
  using project = scratchProject({ "main.ts": `${imports}(async () => { ${body} })();` });
  const outfile = join(project.folder, "main.cjs");
  buildSync({
    entryPoints: [join(project.folder, "main.ts")],
    outfile,
    bundle: true,
    minify: true,
    target: "es2020",
    platform: "node",
    external: ["better-sqlite3"],
    logLevel: "error",
  });
  expect(promisedOutput(source)).not.toEqual([]);
  expect((await node(outfile)).trim().split("\n")).toEqual(promisedOutput(source));
});
