import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../syntax.js";
import { whoMaySeeStepchain } from "../types/packages.js";
import { type TypedFile, typedFileOf } from "../types/typed-file.js";

export const noTypes =
  "stepchain's rules need type information. Parse this file with typescript-eslint, and set languageOptions.parserOptions.projectService to true: https://typescript-eslint.io/getting-started/typed-linting";

type AnyContext = Pick<TSESLint.RuleContext<"noTypes", []>, "sourceCode" | "filename" | "report">;
type Listeners = (file: TypedFile) => TSESLint.RuleListener;

export type Rule<Messages extends string, Options extends unknown[] = []> = TSESLint.RuleModule<
  Messages | "noTypes",
  Options
>;

/** Selects the module's name in `import`, `import()` and `require()`. */
const importedNames =
  ':matches(ImportDeclaration, ImportExpression, CallExpression[callee.name="require"]) > Literal';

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
  const tell = (): void => {
    if (told.has(sourceCode)) return;
    told.add(sourceCode);
    context.report({ loc: { line: 1, column: 0 }, messageId: "noTypes" });
  };
  if (/\.[cm]?tsx?$/.test(filename)) return { Program: tell };
  return {
    [importedNames]({ value }: TSESTree.Literal): void {
      if (packages.some((name) => name === value)) tell();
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
  return withTypes(context, entries, (file) => {
    const maySee = whoMaySeeStepchain(file.program);
    return maySee(file.compilerNode(file.source.ast).getSourceFile()) ? listeners(file) : {};
  });
}
