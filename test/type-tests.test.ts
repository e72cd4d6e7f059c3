import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { compilersFromOldest, oldestCompiler } from "./support/compiler.js";
import { unexpectedResults } from "./support/expected-errors.js";
import { root } from "./support/project.js";

// tsd runs its own TypeScript 5.9 and does not read an error's text. This runs the same files on
// every supported compiler, with tsd's assertions restated as ordinary types.
const assertions = `
type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export declare function expectType<Wanted>(): <Got extends Wanted>(
  value: Got,
  ...mismatch: Equal<Wanted, Got> extends true ? [] : [wanted: Wanted, got: Got]
) => void;
export declare function expectAssignable<Wanted>(): (value: Wanted) => void;
export declare function expectNotAssignable<Wanted>(): <Got>(
  value: Got,
  ...mismatch: [Got] extends [Wanted] ? [got: Got] : []
) => void;
`;

/** `expectType<T>(value)` becomes `expectType<T>()(value)`, so that the value's type is inferred. */
function curried(source) {
  const openings = [];
  const visit = (node) => {
    const name = ts.isCallExpression(node) && node.expression.escapedText;
    if (/^expect(Type|Assignable|NotAssignable)$/.test(name)) openings.push(node.arguments.pos);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("test.ts", source, ts.ScriptTarget.Latest));
  return openings
    .sort((one, other) => other - one)
    .reduce((text, at) => `${text.slice(0, at)})(${text.slice(at)}`, source)
    .replace('from "tsd"', 'from "./assertions.js"')
    .replaceAll('from "../docs/', 'from "../../docs/');
}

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
    const settings = { version, options: { types: ["node"] } };
    const tests = version === oldestCompiler ? filesForOldest : files;
    expect(await unexpectedResults({ ...tests, "assertions.ts": assertions }, settings)).toEqual(
      [],
    );
  },
);
