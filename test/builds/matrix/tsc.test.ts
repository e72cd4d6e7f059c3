import ts from "typescript";
import { expect, test } from "vitest";
import { bundled, reportOf, unbundled } from "../run.js";

test("the application does the same through tsc at ES2015", async () => {
  const compilerOptions = { target: ts.ScriptTarget.ES2015 };
  const settings = { fileName: "bundle.js", compilerOptions };
  const { outputText } = ts.transpileModule(bundled({ format: "esm" }), settings);
  expect(outputText).not.toContain("async function");
  expect(await reportOf(outputText)).toEqual(await unbundled());
});
