import { expect, test } from "vitest";
import { node } from "./support/examples.js";

test("npm start shows the rows before and after, and both compiler messages", async () => {
  const printed = await node("--import", "tsx", "docs/examples/tour.ts");
  expect(printed).toMatch(/Before.*'old'.*3 rows.*After.*128.*256.*512.*'String'/s);
  expect(printed).toContain(`Property 'updateTable' does not exist on type 'Step<"row" | "rows",`);
  expect(printed).toContain(`Property 'row' does not exist on type 'Step<"column",`);
});
