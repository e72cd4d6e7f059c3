import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { chromiumPath } from "../../test/support/chromium.js";
import { examplesIn } from "../../test/support/examples.js";
import { root } from "../../test/support/project.js";

// Makes completions.png: the README's example in Monaco, the editor of VS Code, with the built
// package's declarations. Run it with `npm run picture`.

const [{ source }] = examplesIn("README.md");
const definition = source.match(/^const update = .*$/m)?.[0];
const built = (name: string): string => readFileSync(join(root, "dist", name), "utf8");
const files = {
  "file:///stepchain.d.ts": built("index.d.ts"),
  "file:///core.d.ts": built("core.d.ts"),
  "file:///update.ts": `declare const fluent: typeof import("./stepchain").fluent;
    ${source.match(/^class Update .*?^}/ms)?.[0]}`,
};
const text = `${definition}\n\nupdate().updateTable("users").row(1)\n  .column("name", "Ada")`;
const size = { width: 800, height: 272 };

const html = `<body style="margin: 0"><div id="editor" style="width: ${size.width}px; height: ${size.height}px"></div>
<script src="/vs/loader.js"></script>
<script>
  require.config({ paths: { vs: "/vs" } });
  require(["vs/editor/editor.main"], () => {
    const { typescriptDefaults, ModuleResolutionKind, ScriptTarget } = monaco.typescript;
    typescriptDefaults.setCompilerOptions({
      strict: true,
      target: ScriptTarget.ESNext,
      moduleResolution: ModuleResolutionKind.NodeJs,
    });
    for (const [name, text] of Object.entries(${JSON.stringify(files)})) {
      typescriptDefaults.addExtraLib(text, name);
    }
    const model = monaco.editor.createModel(${JSON.stringify(text)}, "typescript", monaco.Uri.parse("file:///use.ts"));
    const options = { model, fontSize: 15, minimap: { enabled: false }, padding: { top: 10 } };
    const editor = monaco.editor.create(document.getElementById("editor"), {
      ...options,
      wordBasedSuggestions: "off",
      overviewRulerLanes: 0,
      scrollBeyondLastLine: false,
      renderValidationDecorations: "off",
    });
    editor.setPosition(model.getFullModelRange().getEndPosition());
    editor.focus();
    window.isReady = true;
  });
</script>`;

const types: Record<string, string> = { ".js": "text/javascript", ".css": "text/css" };
const server = createServer(({ url = "/" }, response) => {
  const isAsset = url.startsWith("/vs/");
  response.setHeader("Content-Type", `${types[extname(url)] ?? "text/html"}; charset=utf-8`);
  response.end(isAsset ? readFileSync(join(root, "node_modules/monaco-editor/min", url)) : html);
});
await once(server.listen(0, "127.0.0.1"), "listening");

if (!chromiumPath) throw new Error("Put chromium on PATH, or its path in CHROMIUM");
const browser = await chromium.launch({ executablePath: chromiumPath, args: ["--disable-quic"] });
try {
  const page = await browser.newPage({ viewport: size, deviceScaleFactor: 2 });
  await page.goto(`http://127.0.0.1:${(server.address() as { port: number }).port}/`);
  await page.waitForFunction("window.isReady");
  await page.keyboard.type(".");
  // The language service may still be loading, so ask until it answers.
  const answer = page.locator(".suggest-widget .monaco-list-row", { hasText: "$each" });
  for (let tries = 0; tries < 8 && !(await answer.isVisible()); tries++) {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Control+Space");
    await page.waitForTimeout(2000);
  }
  await answer.waitFor();
  for (let row = 0; row < 6; row++) await page.keyboard.press("ArrowDown");
  await page.getByText("(id: number)").waitFor();
  await page.screenshot({ path: join(root, "docs/pictures/completions.png") });
} finally {
  await browser.close();
  server.close();
}
