import type { TSESLint } from "@typescript-eslint/utils";
import type { Node } from "../syntax.js";
import { usesStepchain } from "../types/packages.js";
import { type TypedFile, typedFileOf } from "../types/typed-file.js";

export const noTypes =
  "stepchain's rules need type information. Parse this file with typescript-eslint, and set languageOptions.parserOptions.projectService to true: https://typescript-eslint.io/getting-started/typed-linting";

type AnyContext = Pick<TSESLint.RuleContext<"noTypes", []>, "sourceCode" | "filename" | "report">;
type Listeners = (file: TypedFile) => TSESLint.RuleListener;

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
  context: AnyContext,
  packages: readonly string[],
  listeners: Listeners,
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

/** A test of a wrong chain marks it for the compiler, and needs no second mark. */
export function isExpectedError({ source }: TypedFile, node: Node): boolean {
  return !!source.lines[node.loc.start.line - 2]?.includes("@ts-expect-error");
}

/** `withTypes`, for a rule about stepchain's own builders. */
export function withSteps(context: AnyContext, listeners: Listeners): TSESLint.RuleListener {
  const entries = ["stepchain", "stepchain/transaction", "stepchain/unchecked"];
  return withTypes(context, entries, (file) =>
    usesStepchain(file.program) ? listeners(file) : {},
  );
}
