import { join } from "node:path";
import { Linter } from "eslint";
import ts from "typescript";
import tseslint from "typescript-eslint";
import plugin from "../../../src/eslint/index.js";
import { scratchProject } from "../../support/project.js";

export function programIn(folder) {
  const { config } = ts.readConfigFile(join(folder, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  return ts.createProgram(fileNames, options);
}

/** typescript-eslint's parser on one program, which is far quicker than a program for each file. */
export const parserFor = (program) => ({
  meta: tseslint.parser.meta,
  parseForESLint: (code, options) =>
    tseslint.parser.parseForESLint(code, { ...options, programs: [program] }),
});

export const allReadyOrders = Object.values(plugin.orders).flat();

export const allRules = (entries) => ({
  ...plugin.configs.recommended.rules,
  "stepchain/order": ["error", entries],
});

/** Lints one file of a program at a time. */
export function linterFor(program, folder, stepchain = plugin) {
  const linter = new Linter({ cwd: folder });
  const config = {
    files: ["**/*.ts"],
    plugins: { stepchain, "@typescript-eslint": tseslint.plugin },
    languageOptions: { parser: parserFor(program) },
    linterOptions: { reportUnusedDisableDirectives: false },
  };
  const messages = (name, rules, settings = {}) => {
    const filename = join(folder, name);
    const { text } = program.getSourceFile(filename);
    return linter.verify(text, { ...config, rules }, { filename, ...settings });
  };
  /** The milliseconds that the rules take, without parsing. */
  const time = (name, rules) => {
    const timer = new Linter({ cwd: folder });
    const filename = join(folder, name);
    const { text } = program.getSourceFile(filename);
    timer.verifyAndFix(text, { ...config, rules }, { filename, stats: true, fix: false });
    return Object.values(timer.getTimes().passes[0].rules).reduce(
      (sum, { total }) => sum + total,
      0,
    );
  };
  return { messages, time };
}

/** Lints `files` (name -> text) as one project, and gives each file's messages. `rules` may depend on the name. */
export function lint(files, rules, types = ["node"]) {
  using project = scratchProject(files, { types });
  const { messages } = linterFor(programIn(project.folder), project.folder);
  const rulesFor = typeof rules === "function" ? rules : () => rules;
  return Object.fromEntries(
    Object.keys(files).map((name) => [name, messages(name, rulesFor(name))]),
  );
}
