import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { chromiumPath } from "../support/chromium.js";
import { bundle, bundleSize } from "./bundle.js";

// The bundle's size, and a run of it in a browser that forbids `eval`.

console.log("\nMinified and gzipped");
const imports = [
  ["fluent"],
  ["fluent", "stepchain/unchecked"],
  ["builder"],
  ["mix"],
  ["toMermaid", "stepchain/diagram"],
];
for (const [name, entry] of imports)
  console.log(`  ${name} from ${entry ?? "stepchain"}: ${bundleSize(name, entry)} bytes`);

const script = bundle(`
  import { fluent } from "stepchain";
  const thrown = (action) => { try { action(); } catch (error) { return error.name; } };
  class Sum {
    #sum = 0;
    add(number) { this.#sum += number; return this; }
    total() { return this.#sum; }
  }
  const sum = fluent(Sum, "add+ total");
  document.title = [sum().add(1).add(2).total(), thrown(() => sum().total()), thrown(() => new Function(""))];
`);

async function titleIn(executablePath) {
  const server = createServer((request, response) => {
    const isScript = request.url === "/main.js";
    response.setHeader("Content-Security-Policy", "default-src 'none'; script-src 'self'");
    response.setHeader("Content-Type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? script : '<script type="module" src="/main.js"></script>');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return [await page.title(), browser.version()];
  } finally {
    await browser.close();
    server.close();
  }
}

if (chromiumPath) {
  const [title, version] = await titleIn(chromiumPath);
  if (title !== "3,OrderError,EvalError") throw new Error(`The page gave: ${title}`);
  console.log(`\nIn Chromium ${version}, with eval blocked: a chain ran, and a wrong one threw`);
} else {
  console.log("\nSkipped the browser: put chromium on PATH, or its path in CHROMIUM");
}
