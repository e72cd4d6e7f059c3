import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { compile, compilers } from "../support/compiler.js";
import { withLines } from "../support/generated-types.js";
import { scratchProject } from "../support/project.js";

// What a method may return, against mutable and immutable builders, in mid-order and as the last
// call. One program is compiled and run, and its types and values must both be what the cell says.
//
// A cell is "step", "instance", "handle" or "value". Where types and run time cannot agree, it gives both, as
// "type/value". docs/any-builder.md lists those cells, and `stepchain/chainable` reports them.

const copy = "new Subject<Held>()";

// Declared type, body; then mutable mid-order, mutable last, immutable mid-order, immutable last.
// biome-ignore format: a table
const matrix = [
  ["this",                        "this",                       "step", "step",          "step", "instance"],
  ["this",                        `${copy} as this`,            "step", "step/instance", "step", "instance"],
  ["Subject<Held>",               "this",                       "step", "instance/step", "step", "instance"],
  ["Subject<Held>",               copy,                         "step", "instance",      "step", "instance"],
  ["Subject<Held>",               "new Subclass<Held>()",       "step", "instance",      "step", "instance"],
  ["Base",                        "this",                       "step", "instance/step", "step", "instance"],
  ["Base",                        copy,                         "step", "instance",      "step", "instance"],
  ["Ending",                      "this",                       "handle/step", "handle/step", "handle/step", "handle/instance"],
  ["Chaining",                    "this",                       "step", "instance/step", "step", "instance"],
  ["Subject<Date>",               "new Subject<Date>()",        "step", "instance",      "step", "instance"],
  ['Omit<this, "call">',          "this",                       "step", "step",          "step", "instance"],
  ['Omit<Subject<Date>, "call">', "new Subject<Date>()",        "step", "instance",      "step", "instance"],
  ["Next<this>",                  "this",                       "step", "step",          "step", "instance"],
  ["Becomes<this, Subject<Date>>", "new Subject<Date>()",       "step", "instance",      "step", "instance"],
  ["this | undefined",            "this",                       "step", "step",          "step", "instance"],
  ["Subject<Held> | undefined",   copy,                         "step", "instance",      "step", "instance"],
  ["Promise<this>",               "Promise.resolve(this)",      "step", "step",          "step", "instance"],
  ["Promise<Subject<Held>>",      `Promise.resolve(${copy})`,   "step", "instance",      "step", "instance"],
  ["Promise<this | undefined>",   "Promise.resolve(this)",      "step", "step",          "step", "instance"],
  ["Tagged<this>",                "tagged(this)",               "step", "step",          "step", "instance"],
  ["Promise<this> & { tag: 1 }",  "withTag(this)",              "step", "step",          "step", "instance"],
  ["PromiseLike<this>",           "foreign(this)",              "step", "step",          "step", "instance"],
  ["PromiseLike<Subject<Held>>",  `foreign(${copy})`,           "step", "instance",      "step", "instance"],
  ["void",                        "undefined",                  "value", "value",        "value", "value"],
  ["string",                      '"text"',                     "value", "value",        "value", "value"],
  ["{ id: number }",              "{ id: 1 }",                  "value", "value",        "value", "value"],
  ["{ end(): void; at: Date }",   "{ end() {}, at: new Date() }", "value", "value",      "value", "value"],
  ['Omit<this, "call" | "end">',  "{ ...this }",                "value", "value",        "value", "value"],
  ["Promise<number>",             "Promise.resolve(1)",         "value", "value",        "value", "value"],
  ["Tagged<number>",              "tagged(1)",                  "value", "value",        "value", "value"],
  ["PromiseLike<number>",         "foreign(1)",                 "value", "value",        "value", "value"],
  ["unknown",                     "this",                       "value/step", "value/step", "value/step", "value/instance"],
  ["Ending",                      "{ end() {} }",               "handle", "handle",      "handle", "handle"],
];

const columns = [
  ['"call end"', "{}"],
  ['"end? call"', "{}"],
  ['"call end"', "{ immutable: true }"],
  ['"end? call"', "{ immutable: true }"],
];

const head = `
import { type Becomes, fluent, type Next } from "stepchain";
class Base { id = 1; end(): void {} }
interface Ending { end(): void }
interface Chaining { id: number; call(): Chaining; end(): void }
class Tagged<Value> extends Promise<Value> { #tag = 1 as const; get tag() { return this.#tag; } }
const tagged = <Value>(value: Value) => new Tagged<Value>((resolve) => resolve(value));
const withTag = <Value>(value: Value) => Object.assign(new Promise<Value>((resolve) => resolve(value)), { tag: 1 as const });
const foreign = <Value>(value: Value): PromiseLike<Value> => ({
  then: (onValue, onError) => new Promise<Value>((resolve) => resolve(value)).then(onValue, onError),
});
type Kind<Value> = unknown extends Value ? "value" : [Value] extends [void] ? "value"
  : "$if" extends keyof NonNullable<Value> ? "step"
  : NonNullable<Value> extends { at: Date } ? "value" : NonNullable<Value> extends Base ? "instance"
  : NonNullable<Value> extends Ending ? "handle" : "value";
const kindOf = (value: any) => value?.$if ? "step" : value instanceof Base ? "instance"
  : value?.end && !value.at ? "handle" : "value";
declare const console: { log(...values: unknown[]): void };
`;

const cellsOf = ([, , ...cells]) => cells.map((cell) => [...cell.split("/"), cell].slice(0, 2));

function block(row) {
  const [declared, body] = row;
  const calls = columns.map(([order, options], index) => {
    const [type] = cellsOf(row)[index];
    const keepsTag = /tag/i.test(declared) ? "if (result.tag !== 1) throw 0;" : "";
    return `{ const result = fluent(Subject<number>, ${order}, ${options})().call(); ${keepsTag} const value = await result; "${type}" satisfies Kind<typeof value>; console.log(kindOf(value)); }`;
  });
  return `{ class Subject<Held> extends Base { held?: Held; call(): ${declared} { return ${body}; } }
class Subclass<Held> extends Subject<Held> { more = 1; }
${calls.map((call) => `${call} // ${declared}`).join("\n")}\n}`;
}

const source = head + matrix.map(block).join("\n");

test.each(compilers)(
  "each result has the type that its cell says on TypeScript %s",
  async (version) => {
    expect(withLines(await compile({ "matrix.ts": source }, { version }), source)).toEqual([]);
  },
);

test("each result is the value that its cell says", async () => {
  const { code } = transformSync(source, { loader: "ts", target: "node20" });
  using project = scratchProject({ "matrix.js": code });
  const { stdout } = await promisify(execFile)(process.execPath, [
    join(project.folder, "matrix.js"),
  ]);
  const printed = stdout.trim().split("\n");
  const found = matrix.map(([declared, body]) => [declared, body, ...printed.splice(0, 4)]);
  expect(found).toEqual(
    matrix.map((row) => [row[0], row[1], ...cellsOf(row).map(([, value]) => value)]),
  );
});
