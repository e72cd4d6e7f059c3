import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { chromiumPath } from "../../support/chromium.js";
import { root } from "../../support/project.js";

const contents = `
import { createElement, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { Wizard } from "./docs/examples/wizard.js";
createRoot(document.querySelector("main")).render(createElement(StrictMode, null, createElement(Wizard)));
`;

test.skipIf(!chromiumPath)("the wizard is clicked through in Chromium", async () => {
  const settings = {
    bundle: true,
    write: false,
    logLevel: "error",
    jsx: "automatic",
    target: "es2020",
  };
  const [script] = buildSync({ ...settings, stdin: { contents, resolveDir: root } }).outputFiles;
  const browser = await chromium.launch({ executablePath: chromiumPath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.setContent("<main></main>");
  await page.addScriptTag({ content: script.text });

  const press = (name) => page.getByRole("button", { name }).click();
  await page.getByLabel("Email").fill("ada@example.com");
  await press("Next");
  await press("Team");
  await page.getByLabel("Company").waitFor();
  await press("Back");
  await press("Team");
  await page.getByLabel("Company").fill("Acme");
  await press("Next");
  expect(await page.getByRole("status").textContent()).toBe("ada@example.com, team, Acme");
  expect(errors).toEqual([]);
});
