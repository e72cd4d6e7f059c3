import { build } from "esbuild";
import { expect, test } from "vitest";
import { compilers } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";
import { root } from "../support/project.js";

test.each(compilers)("exactOptionalPropertyTypes holds for setters on %s", async (version) => {
  const source = `
    import { builder } from "stepchain";
    type Shape = { strict?: string; loose?: string | undefined };
    builder<Shape>().loose(undefined).strict("a").build();
    // @ts-expect-error: 'undefined' is not assignable to parameter of type 'string'
    builder<Shape>().strict(undefined);`;
  const options = { exactOptionalPropertyTypes: true };
  expect(await unexpectedResults({ "use.ts": source }, { version, options })).toEqual([]);
});

const marks = { builder: "new Proxy", mix: "Mixin ", OrderError: "STEPCHAIN_WRONG_ORDER" };

test.each([
  ["{ mix }", ["mix"]],
  ["{ builder }", ["builder", "OrderError"]],
  ["{}", []],
])("a bundle of %s holds only %j", async (names, parts) => {
  const { outputFiles } = await build({
    stdin: { contents: `export ${names} from "./dist/index.js";`, resolveDir: root },
    bundle: true,
    format: "esm",
    write: false,
  });
  const code = outputFiles[0].text;
  expect(Object.keys(marks).filter((part) => code.includes(marks[part]))).toEqual(parts);
  expect(code.includes("states")).toBe(parts.includes("builder"));
});
