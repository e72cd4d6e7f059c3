import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compilersFromOldest, diagnosticsIn, tsc } from "../support/compiler.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";

// Helpers and additions to `this`, through a library's declaration file. Only from node_modules
// does the compiler refuse to name a type that the package does not export.

const folder = mkdtempSync(join(tmpdir(), "stepchain-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
for (const part of ["dist", "package.json"]) {
  cpSync(join(root, part), join(folder, "node_modules/stepchain", part), { recursive: true });
}

const library = `
import { type Becomes, fluent, type StepAfter, type Whole, type WithClass } from "stepchain";
export declare class List<Item = never> {
  private id: number;
  kind: { size: number };
  get and(): this;
  add<Added>(item: Added): Becomes<this, List<Item | Added>>;
  sorted(): this & { kind: { sorted: true } };
  as<Type>(): Becomes<this, this & { kind: { type: Type } }>;
  once(): Omit<this, "once"> & { isOnce: true };
  sized(): Omit<this, "kind"> & { kind: number };
  done(): [Item, this["kind"]];
}
export const list = fluent(() => new List(), "add+ (sorted | as | once | sized)* done?", { properties: ["and"] });
export type Filled<Item> = WithClass<StepAfter<typeof list, "add">, List<Item>>;
export const withZero = <Item,>(step: Filled<Item>) => step.add(0 as const);
export const sorted = list().add(1).and.sorted().as<Date>();
export const once = sorted.once();
export const sized = list().add(1).sized();
export const either = list().add(1).$if(true, (step) => step.sorted());
export const { and } = sorted;
export const narrowed = (whole: Whole<List>) => ("$unwrap" in whole ? whole : undefined);
`;

const user = `
import { and, either, list, once, sized, withZero } from "./out/library.mjs";
export const item: "a" | 0 = withZero(list().add("a" as const)).done()[0];
export const kind: { sorted: true; type: Date } = and.done()[1];
export const isOnce: true = once.$unwrap().isOnce;
export const type: Date = sized.as<Date>().done()[1].type;
withZero(list());
either.done()[1].sorted;
`;

const configure = (file, options) =>
  JSON.stringify({ compilerOptions: { ...consumerOptions, ...options }, files: [file] });

test.each(compilersFromOldest)("helpers keep their types when emitted on %s", async (version) => {
  const emitting = { noEmit: false, declaration: true, outDir: "out", rootDir: "." };
  writeFiles(folder, {
    "library.mts": library,
    "tsconfig.json": configure("library.mts", emitting),
  });
  expect(await tsc(version, folder)).toBe("");
  const emitted = readFileSync(join(folder, "out/library.d.mts"), "utf8");
  expect(emitted).not.toMatch(/\bany\b|~(?!was")/);
  expect(emitted.length).toBeLessThan(5000);

  writeFiles(folder, { "user.mts": user, "tsconfig.json": configure("user.mts") });
  expect(diagnosticsIn(await tsc(version, folder)).map(({ message }) => message)).toEqual([
    expect.stringContaining("a call is missing"),
    expect.stringContaining("Property 'sorted' does not exist"),
  ]);
});
