import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { compilers, diagnosticsIn, tsc } from "../support/compiler.js";
import { consumerOptions, root, writeFiles } from "../support/project.js";

// A library built on stepchain, with `declaration: true`. The package must really sit in
// node_modules: only there does the compiler refuse to name a file that is not exported.

const folder = mkdtempSync(join(tmpdir(), "stepchain-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
for (const part of ["dist", "package.json"]) {
  cpSync(join(root, part), join(folder, "node_modules/stepchain", part), { recursive: true });
}

symlinkSync(join(root, "node_modules/vue"), join(folder, "node_modules/vue"), "junction");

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

const asking = (ending) => `
import { type Accepts, type NextCalls, type StepAfter } from "stepchain";
import { type Driver, transaction } from "stepchain/transaction";
import { box, half } from "./out/library.${ending}";
import { start } from "./out/transactions.${ending}";
export const next: NextCalls<typeof half>[] = ["add", "load", "seal"];
export const whole: Accepts<typeof box, "label add seal"> = true;
export const helped: StepAfter<typeof box<number>, "label add", { name: "a" }> = half;
export const grown = half.add(1);
export const row = (driver: Driver) => start(driver).column("c", "a");
export const same = (driver: Driver): ReturnType<typeof start> => transaction<{ t: { id: number; c: string } }>(driver).updateTable("t").row(1);
export const wrong: NextCalls<typeof half> = "label";
`;

test.each(compilers.flatMap((version) => ["mc", "cm"].map((kinds) => [version, ...kinds])))(
  "on %s, a .%sts program can ask about the steps of a .%sts library",
  async (version, own, other) => {
    const sources = {
      [`library.${other}ts`]: `${library}export type { Box };`,
      [`transactions.${other}ts`]: transactions,
    };
    const emitting = { noEmit: false, declaration: true, outDir: "out", rootDir: "." };
    writeFiles(folder, { ...sources, ...configure(Object.keys(sources), emitting) });
    expect(await tsc(version, folder)).toBe("");

    const name = `asking.${own}ts`;
    writeFiles(folder, { [name]: asking(`${other}js`), ...configure([name], emitting) });
    expect(diagnosticsIn(await tsc(version, folder)).map(({ message }) => message)).toEqual([
      expect.stringContaining(`Type '"label"' is not assignable`),
    ]);
    const emitted = readFileSync(join(folder, `out/asking.d.${own}ts`), "utf8");
    expect(emitted).not.toMatch(/\bany\b|node_modules|"stepchain[^)]*resolution-mode/);
  },
);

const userOfFirst = `
import type { StepAfter } from "stepchain";
import { add, box, door, either, half, loose, named, pending, pet, seal } from "./released.mjs";
export const sealed: [number, "a"][] = [either.seal(), seal(half), (await pending).seal(), add(1).seal()];
export const sizes: number[] = [half.size(), loose.add(1).size(), half.$each([], (step) => step).size()];
export const today: typeof half = box(1).label("a").add(2);
export const helped: StepAfter<typeof box<number>, "label add", { name: "a" }> = half;
export const built = [named.age(36).build().age, pet.kind("dog").breed("collie").build().breed];
half.label("b");
door(1).add(2).add(3);
named.build();
`;

const userOfSecond = `
import { type StepAfter, unwrap } from "stepchain";
import { add, bare, box, door, either, half, loose, mapped, open, pending, pipe, seal } from "./released.mjs";
export const sealed: [number, "a"][] = [either.add(1).add(2).seal(), seal(half), (await pending).seal(), add(1).seal()];
export const sizes: number[] = [half.size(), loose.add(1).size(), half.each((inner) => inner.size()).size()];
export const today: typeof half = box(1).label("a").add(2).add(3);
export const helped: StepAfter<typeof pipe<string>, "map"> = mapped;
export const values: string[] = [mapped.keep().value, unwrap(open.log().map(String)).value];
export const added: [number, unknown] = bare(1).add(2).$ifDefined(3, (step, item) => step.add(item)).seal();
half.label("b");
door(1).add(2).add(3);
either.add(1).seal();
`;

const userOfThird = `
import { type StepAfter, unwrap } from "stepchain";
import type { Driver } from "stepchain/transaction";
import { $if, check, type Column, column, define, either, finish, half, update, user } from "./released.mjs";
export const results: boolean[] = [finish(half), either.note("a").equal(half.actual), half.not.equal("a")];
export const today: typeof half = check(1).map(String).to;
export const helped: StepAfter<typeof check<string>, "to"> = half;
export const defined: Column = unwrap(define((start) => start.type("text")));
export const helper: typeof $if = column().$if;
export const role: "admin" | "guest" = user.name("a").build().role;
export const run = (driver: Driver) => update(driver).rows([{ id: 1, c: "a" }]).getTransaction();
either.not;
half.equal(1);
user.build();
`;

const refusals = [
  "Property 'label' does not exist on type 'Step<",
  "Property 'add' does not exist on type 'Step<never,",
];

describe.each([
  ["ee75ca6", userOfFirst, [...refusals, 'MissingFields<"age">']],
  ["f7f7e1d", userOfSecond, [...refusals, "Property 'seal' does not exist on type 'Step<"]],
  [
    "6fbeff6",
    userOfThird,
    [
      "Property 'not' does not exist on type 'Step<",
      "'number' is not assignable to parameter of type 'string'",
      'MissingFields<"name">',
    ],
  ],
])("declarations that were emitted with %s", (release, user, refused) => {
  test.each(compilers)("still work on %s", async (version) => {
    writeFiles(folder, {
      "released.d.mts": readFileSync(
        join(root, `test/fluent/released/${release}.d.ts.txt`),
        "utf8",
      ),
      "old-user.mts": user,
      ...configure(["old-user.mts"], { skipLibCheck: false }),
    });
    expect(diagnosticsIn(await tsc(version, folder)).map(({ message }) => message)).toEqual(
      refused.map((text) => expect.stringContaining(text)),
    );
  });
});

// Each of these makes the compiler spell out a step's members.
const takenApart = `
import { type Becomes, fluent, type Next } from "stepchain";
import { type Driver, transaction } from "stepchain/transaction";
import { reactive, ref } from "vue";
export class Email<Body = undefined> {
  to(address: string) { return this; }
  tag<Name extends string>(name: Name): Next<this, { name: Name }> { return this; }
  body<New>(body: New): Becomes<this, Email<New>> { return new Email(); }
  guarded(this: Email<undefined>) { return 1; }
  get not() { return this; }
  size = 1;
  clone() { return new Email(); }
}
export const { not, size, guarded, $ifDefined } = fluent(Email, "not?", { always: "*", properties: ["not", "size"] })();
const email = fluent(Email, "(to | tag | body)*");
const frozen = fluent(Email, "(to | tag | body)*", { immutable: true });
export const form = () => ({ step: ref(email()), state: reactive({ step: frozen() }) });
export const { $if, $each, $dynamic, $fork, $unwrap, to, tag, body } = email();
export const spread = { ...email() };
export const update = (driver: Driver) => ref(transaction<{ t: { id: number } }>(driver));
`;

test.each(compilers)("a step that is taken apart is emitted in full on %s", async (version) => {
  const options = { noEmit: false, declaration: true, outDir: "out", rootDir: "." };
  writeFiles(folder, { "apart.mts": takenApart, ...configure(["apart.mts"], options) });
  expect(await tsc(version, folder)).toBe("");
  const emitted = readFileSync(join(folder, "out/apart.d.mts"), "utf8");
  expect(emitted).not.toMatch(/\bany\b/);
  expect(emitted.length).toBeLessThan(20_000);
});
