import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node.js";
import { compilerFolder } from "./compiler.js";
import { consumerOptions, scratchProject } from "./project.js";

/** The language service of TypeScript 5.9 or 6 over one file, whose text `edit` replaces. */
export function languageService(version, file, others = []) {
  const ts = createRequire(import.meta.url)(compilerFolder(version));
  let text = readFileSync(file, "utf8");
  let edits = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(consumerOptions, "").options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file, ...others],
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? text : (ts.sys.readFile(name) ?? "")),
    getScriptVersion: (name) => String(name === file ? edits : 0),
  });
  const edit = (changed) => {
    text = changed;
    edits++;
  };
  return { service, edit };
}

function askService(version, file, offsets) {
  const { service } = languageService(version, file);
  const joined = (parts = []) => parts.map(({ text }) => text).join("");
  const preferences = { includeCompletionsWithInsertText: true };
  return offsets.map((at) => {
    const hover = service.getQuickInfoAtPosition(file, at);
    const { entries } = service.getCompletionsAtPosition(file, at, preferences);
    const definitions = service.getDefinitionAtPosition(file, at) ?? [];
    return {
      offered: entries.map(({ name }) => name).sort(),
      hover: `${joined(hover.displayParts)}\n${joined(hover.documentation)}`,
      definitions: definitions.map(
        ({ fileName, textSpan }) =>
          readFileSync(fileName, "utf8").slice(textSpan.start).split("\n")[0],
      ),
    };
  });
}

// TypeScript 7 has no language-service API, so it is asked as an editor asks it.
async function askServer(file, offsets) {
  const text = readFileSync(file, "utf8");
  const command = [join(compilerFolder("7"), "bin", "tsc"), "--lsp", "--stdio"];
  const server = spawn(process.execPath, command, { stdio: ["pipe", "pipe", "ignore"] });
  const editor = createMessageConnection(server.stdout, server.stdin);
  editor.onRequest(() => null);
  editor.listen();
  const textDocument = {
    uri: pathToFileURL(file).href,
    languageId: "typescript",
    version: 1,
    text,
  };
  try {
    await editor.sendRequest("initialize", {
      processId: process.pid,
      rootUri: null,
      capabilities: {},
    });
    await editor.sendNotification("initialized", {});
    await editor.sendNotification("textDocument/didOpen", { textDocument });
    const answers = [];
    for (const at of offsets) {
      const before = text.slice(0, at).split("\n");
      const position = { line: before.length - 1, character: before.at(-1).length };
      const ask = (what) => editor.sendRequest(`textDocument/${what}`, { textDocument, position });
      answers.push({
        offered: (await ask("completion")).items.map(({ label }) => label).sort(),
        hover: (await ask("hover")).contents.value,
        definitions: ((await ask("definition")) ?? []).map(({ uri, range: { start } }) =>
          readFileSync(fileURLToPath(uri), "utf8").split("\n")[start.line].slice(start.character),
        ),
      });
    }
    return answers;
  } finally {
    editor.dispose();
    server.stdin.end();
    await once(server, "exit");
  }
}

/** What an editor shows at each `^` in `marked`: completions, hover, and the definitions' lines. */
export async function editorAt(version, marked) {
  const offsets = [...marked.matchAll(/\^/g)].map(({ index }, earlier) => index - earlier);
  using project = scratchProject({ "use.ts": marked.replaceAll("^", "") });
  const file = join(project.folder, "use.ts");
  return await (version === "7" ? askServer(file, offsets) : askService(version, file, offsets));
}
