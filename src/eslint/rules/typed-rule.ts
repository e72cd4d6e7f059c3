import type { TSESLint } from "@typescript-eslint/utils";
import { type TypedFile, typedFileOf } from "../types/typed-file.js";

export const noTypes =
  "stepchain's rules need type information. Parse this file with typescript-eslint, and set languageOptions.parserOptions.projectService to true: https://typescript-eslint.io/getting-started/typed-linting";

export type Context<Messages extends string, Options extends unknown[] = []> = Readonly<
  TSESLint.RuleContext<Messages | "noTypes", Options>
>;

export type Rule<Messages extends string, Options extends unknown[] = []> = TSESLint.RuleModule<
  Messages | "noTypes",
  Options
>;

/** One message for a file, however many rules are on. */
const told = new WeakSet<object>();

/**
 * A rule's listeners, if the file has types. A JavaScript file, such as ESLint's own config, often
 * has none on purpose, so it is told of that only if it imports one of `packages`.
 */
export function withTypes(
  context: Pick<Context<never>, "sourceCode" | "filename" | "report">,
  packages: readonly string[],
  listeners: (file: TypedFile) => TSESLint.RuleListener,
): TSESLint.RuleListener {
  const { sourceCode, filename } = context;
  const file = typedFileOf(sourceCode);
  if (file) return listeners(file);
  const imports = (name: string): boolean =>
    [`"${name}"`, `'${name}'`].some((quoted) => sourceCode.text.includes(quoted));
  const needsTypes = /\.[cm]?tsx?$/.test(filename) || packages.some(imports);
  return {
    Program() {
      if (!needsTypes || told.has(sourceCode)) return;
      told.add(sourceCode);
      context.report({ loc: { line: 1, column: 0 }, messageId: "noTypes" });
    },
  };
}

export const ownPackages = ["stepchain", "stepchain/transaction", "stepchain/unchecked"];
