import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compilers, diagnosticsIn, tsc } from "../support/compiler.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";

// A library built on stepchain, with `declaration: true`. The package must really sit in
// node_modules: only there does the compiler refuse to name a file that is not exported.

const folder = mkdtempSync(join(tmpdir(), "stepchain-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
for (const part of ["dist", "package.json"]) {
  cpSync(join(root, part), join(folder, "node_modules/stepchain", part), { recursive: true });
}

const fifty = Array.from({ length: 50 }, (_, index) => `m${index}`);

const library = `
import { type Carried, fluent, type Next } from "stepchain";
class Box<Item> {
  #items: Item[] = [];
  constructor(item: Item) { this.#items.push(item); }
  label<Name extends string>(name: Name): Next<this, { name: Name }> { return this; }
  add(item: Item) { return this; }
  async load() { return this; }
  clone() { return new Box(this.#items[0]!); }
  seal(): [Item, Carried<this, "name">] { throw 0; }
  ${fifty.map((name) => `${name}() { return this; }`).join(" ")}
}
export const box = fluent(Box, "label <more> seal", { rules: { more: "add{1,3} & load?" } });
export const half = box(1).label("a").add(2);
export const either = half.$if(true, (step) => step.add(3));
export const pending = half.load();
export const loose = half.$fork().$dynamic();
export const add = half.add;
export const door = fluent(Box, { start: "x", states: { x: { add: "y" }, y: {} } }, { always: ["load"] });
export const wide = fluent(Box, "(${fifty.join(" & ")}) seal")(1).m7();
`;

// It imports nothing from the main entry, where \`Step\` is exported.
const transactions = `
import { type Driver, transaction } from "stepchain/transaction";
export const start = (driver: Driver) => transaction<{ t: { id: number; c: string } }>(driver).updateTable("t").row(1);
export const finish = (driver: Driver) => start(driver).column("c", "a").getTransaction();
`;

const user = (ending) => `
import { box, either, half, wide } from "./out/library.${ending}";
import { start } from "./out/transactions.${ending}";
export const sealed: [number, "a"] = either.seal();
export const generic: [string, "b"] = box("x").label("b").add("y").seal();
half.label("b");
wide.m8().m7();
start(null!).column("c", 1);
`;

const configure = (files, options) => ({
  "tsconfig.json": JSON.stringify({ compilerOptions: { ...consumerOptions, ...options }, files }),
});

test.each(
  compilers.flatMap((version) => [
    [version, "m"],
    [version, "c"],
  ]),
)(
  "factories and half-built chains survive a declaration file on %s (.%sts)",
  async (version, kind) => {
    const sources = { [`library.${kind}ts`]: library, [`transactions.${kind}ts`]: transactions };
    const emitting = { noEmit: false, declaration: true, outDir: "out", rootDir: "." };
    for (const [name, source] of Object.entries(sources)) {
      writeFiles(folder, { [name]: source, ...configure([name], emitting) });
      expect(await tsc(version, folder)).toBe("");
    }
    expect(readFileSync(join(folder, `out/library.d.${kind}ts`), "utf8").length).toBeLessThan(8000);

    writeFiles(folder, { [`user.${kind}ts`]: user(`${kind}js`), ...configure([`user.${kind}ts`]) });
    expect(diagnosticsIn(await tsc(version, folder)).map(({ message }) => message)).toEqual([
      expect.stringContaining("Property 'label' does not exist on type 'Step<"),
      expect.stringContaining("Property 'm7' does not exist on type 'Step<"),
      expect.stringContaining("'number' is not assignable to parameter of type 'string'"),
    ]);
  },
);
