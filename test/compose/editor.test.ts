import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { consumerOptions, scratchProject } from "../support/project.js";

const shapes = `
import { builder } from "stepchain";
interface Manager {
  kind: "manager";
  /** The name on the badge. */
  name: string;
  /** Who reports to them. */
  readonly team?: string[];
}
interface Worker { kind: "worker"; name: string; shift: number }
`;

/** What an editor shows for the last name in `chain`. */
function editorAt(chain) {
  const source = shapes + chain;
  using project = scratchProject({ "use.ts": source });
  const file = join(project.folder, "use.ts");
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(consumerOptions, "").options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
    getScriptVersion: () => "0",
  });
  const at = source.lastIndexOf(".") + 1;
  const [{ textSpan }] = service.getDefinitionAtPosition(file, at);
  return {
    offered: service.getCompletionsAtPosition(file, at, {}).entries.map(({ name }) => name),
    docs: ts.displayPartsToString(service.getQuickInfoAtPosition(file, at).documentation),
    definition: source.slice(textSpan.start).split(";")[0],
  };
}

const name = { docs: "The name on the badge.", definition: "name: string" };
const team = { docs: "Who reports to them.", definition: "team?: string[]" };

test.each([
  ["builder<Manager>().name", ["kind", "name", "team"], name],
  ['builder<Manager>().name("a").team', ["kind", "team"], team],
  ["builder<Manager | Worker>().name", ["kind", "name", "shift", "team"], name],
  ['builder<Manager | Worker>().name("a").team', ["kind", "shift", "team"], team],
  ['builder<Manager | Worker>().kind("manager").team', ["name", "team"], team],
])("%s offers the unset fields, with their JSDoc and definition", (chain, setters, field) => {
  expect(editorAt(chain)).toEqual({ offered: ["$if", "build", ...setters], ...field });
});
