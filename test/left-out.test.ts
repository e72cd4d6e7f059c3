import { expect, test } from "vitest";
import { leftOut, neverRun } from "./support/left-out.js";

const everything = { POSTGRES_URL: "a", MYSQL_URL: "b", CHINOOK_DIR: "c", ORDERS_FILE: "d" };
const all = ["main", "package"];

test("only a run of every project, with every server and a browser, leaves nothing out", () => {
  expect(leftOut(all, everything, "chromium")).toEqual([]);
  for (const project of ["main", "quick", "core", "package"]) {
    expect(leftOut([project], everything, "chromium")).toEqual([
      expect.stringMatching(/\(npm run test:(all|package)\)$/),
    ]);
  }
  expect(leftOut(all, everything, undefined)).toEqual([expect.stringContaining("CHROMIUM")]);
  expect(leftOut(all, { ...everything, COMPILERS: "7" }, "chromium")).toEqual([
    "compilers other than 7 (unset COMPILERS)",
  ]);
});

test.each(Object.keys(everything))("a run without %s says to set it", (name) => {
  expect(leftOut(all, { ...everything, [name]: "" }, "chromium")).toEqual([
    expect.stringContaining(`(set ${name})`),
  ]);
});

test("a test is named if it ran on no setup", () => {
  const tests = [
    ["on one", "skipped"],
    ["on one", "passed"],
    ["on none", "skipped"],
    ["on none", "pending"],
  ].map(([name, state]) => ({ name, result: () => ({ state }) }));
  const file = { relativeModuleId: "a.test.ts", children: { allTests: () => tests } };
  expect(neverRun([file])).toEqual(['"on none" in a.test.ts']);
});
