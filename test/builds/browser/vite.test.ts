import { chromium } from "playwright-core";
import { build, preview } from "vite-6";
import { expect, onTestFinished, test } from "vitest";
import { chromiumPath } from "../../support/chromium.js";
import { scratchProject } from "../../support/project.js";
import { application, unbundled } from "../run.js";

test.skipIf(!chromiumPath)(
  "the application does the same in Chromium, built by Vite 6",
  async () => {
    using project = scratchProject({
      "index.html": '<script type="module" src="./main.js"></script>',
      "main.js": `import ${JSON.stringify(application)};`,
    });
    const config = { root: project.folder, configFile: false, logLevel: "error" };
    await build(config);
    const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    const browser = await chromium.launch({ executablePath: chromiumPath });
    onTestFinished(() => browser.close());

    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.addInitScript("globalThis.report = (seen) => { globalThis.seen = seen; }");
    await page.goto(server.resolvedUrls.local[0]);
    expect(errors).toEqual([]);
    const seen = await page.waitForFunction("globalThis.seen");
    expect(await seen.jsonValue()).toEqual(await unbundled());
  },
);
