import { join } from "node:path";
import { RuleTester } from "@typescript-eslint/rule-tester";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import plugin from "../../../src/eslint/index.js";
import { scratchProject } from "../../support/project.js";
import { parserFor, programIn } from "./linter.js";

Object.assign(RuleTester, { afterAll, describe, it });

/**
 * Runs RuleTester on snippets, each the body of an async function in a file that begins with
 * `prelude`. In a wrong snippet, `«...»` marks each range that must be reported, and `«id|...»`
 * names a message other than `messageId`. Every snippet must compile.
 */
export function testSnippets(rule, settings) {
  const { prelude, right, wrong, messageId, options = [], files = {}, paths } = settings;
  const written = [...right, ...wrong].map((snippet, index) => {
    const marked = `${prelude}\nexport async function main() {\n${snippet}\n}\n`;
    return { name: snippet, file: `snippet-${index}.ts`, ...unmarked(marked, messageId) };
  });
  const sources = Object.fromEntries(written.map(({ file, code }) => [file, code]));
  const project = scratchProject(
    { ...files, ...sources },
    { types: ["node"], lib: ["ESNext"], paths },
  );
  afterAll(() => project[Symbol.dispose]());
  const program = programIn(project.folder);

  it(`the snippets for ${rule} compile`, () => {
    const problems = written.flatMap(({ name, file }) =>
      ts
        .getPreEmitDiagnostics(program, program.getSourceFile(join(project.folder, file)))
        .map(({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
    );
    expect(problems).toEqual([]);
  });

  const cases = written.map(({ file, errors, ...rest }) => ({
    test: { ...rest, filename: join(project.folder, file), options },
    errors,
  }));
  new RuleTester({ languageOptions: { parser: parserFor(program) } }).run(
    rule,
    plugin.rules[rule],
    {
      valid: cases.slice(0, right.length).map(({ test }) => test),
      invalid: cases.slice(right.length).map(({ test, errors }) => ({ ...test, errors })),
    },
  );
}

function unmarked(marked, usualId) {
  const errors = [];
  let code = "";
  for (const [index, part] of marked.split(/[«»]/).entries()) {
    const isMarked = index % 2 === 1;
    const [, messageId = usualId, text] = isMarked ? /^(?:(\w+)\|)?(.*)$/s.exec(part) : [];
    const lines = code.split("\n");
    if (isMarked) errors.push({ messageId, line: lines.length, column: lines.at(-1).length + 1 });
    code += text ?? part;
  }
  return { code, errors };
}
