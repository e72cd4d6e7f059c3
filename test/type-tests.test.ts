import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compilersFromOldest, oldestCompiler } from "./support/compiler.js";
import { unexpectedResults } from "./support/expected-errors.js";
import { root } from "./support/project.js";
import { assertions, curried } from "./support/tsd-assertions.js";

const folder = join(root, "type-tests");
const names = readdirSync(folder).filter((name) => name.endsWith(".ts"));
const files = Object.fromEntries(
  names.map((name) => [name, curried(readFileSync(join(folder, name), "utf8"))]),
);

// Older compilers infer a literal differently in a call that is an argument of a generic call.
const literals = /\{ theme: "\w+" \}|(?<=role: )"guest"(?= \}\)\)\))/g;
const filesForOldest = {
  ...files,
  "generics.test-d.ts": files["generics.test-d.ts"].replace("(box(1)", "(box<number>(1)"),
  "transaction.test-d.ts": files["transaction.test-d.ts"].replace(literals, "$& as const"),
};

test.each(compilersFromOldest)(
  "the type tests and their messages hold on TypeScript %s",
  async (version) => {
    expect(names.length).toBeGreaterThan(0);
    const settings = { version, options: { types: ["node"], jsx: "react-jsx" } };
    const tests = version === oldestCompiler ? filesForOldest : files;
    expect(await unexpectedResults({ ...tests, "assertions.ts": assertions }, settings)).toEqual(
      [],
    );
  },
);
