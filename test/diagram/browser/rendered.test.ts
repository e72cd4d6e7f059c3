import { createRequire } from "node:module";
import fc from "fast-check";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { chromiumPath } from "../../support/chromium.js";
import { seed } from "../../support/random-orders.js";
import { diagramOf } from "../drawing.js";

// Only a browser can lay a diagram out, because that takes the sizes of its texts.

const methods = ["go", "send", "receiveAcknowledgement", "setVolume", "close"];
const stateNames = ["idle", "listening", "established", "paused", "done"];
const moves = fc.dictionary(fc.constantFrom(...methods), fc.constantFrom(...stateNames), {
  minKeys: 2,
  noNullPrototype: true,
});
const randomTable = fc.record({
  start: fc.constant("idle"),
  states: fc.record(Object.fromEntries(stateNames.map((name) => [name, moves]))),
});

const orders = [
  "(singleWord | parameterisedWord | word1 optionalWord? | word2 (wordChoiceA | wordChoiceB) | word3+) end",
  "select distinct? where* groupBy? having? orderBy* limit? run",
  "(first? second* third? fourth? fifth | one? two? three* four? five?)+ done",
  ...fc.sample(randomTable, { seed, numRuns: 8 }),
];

const overlap = (one, other) =>
  one.left < other.right &&
  other.left < one.right &&
  one.top < other.bottom &&
  other.top < one.bottom;

describe.skipIf(!chromiumPath)("in Chromium", () => {
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath });
    page = await browser.newPage();
    const path = createRequire(import.meta.url).resolve("mermaid/dist/mermaid.min.js");
    await page.addScriptTag({ path });
  });

  afterAll(() => browser?.close());

  test.each(orders)("no text covers another: %j", async (order) => {
    const texts = await page.evaluate(async (diagram) => {
      document.body.innerHTML = (await mermaid.render("diagram", diagram)).svg;
      return [...document.querySelectorAll("foreignObject")]
        .filter(({ textContent }) => textContent.trim())
        .map((label) => ({ text: label.textContent, ...label.getBoundingClientRect().toJSON() }));
    }, diagramOf(order));
    expect(texts.length).toBeGreaterThan(2);
    const covered = texts.filter((one) =>
      texts.some((other) => one !== other && overlap(one, other)),
    );
    expect(covered.map(({ text }) => text)).toEqual([]);
  });
});
