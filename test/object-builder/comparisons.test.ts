import assert from "node:assert";
import { execFile } from "node:child_process";
import { promisify, stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { builder } from "../../src/index.js";
import { root } from "../support/project.js";

// A test that forgets `build()` must fail, with the message of any other failed comparison.
const comparisons = [
  (expect, builder) => expect({ user: builder().a(1) }).toMatchObject({ user: { a: 999 } }),
  (expect, builder) => expect({ user: builder().a(1) }).toMatchObject({ user: { a: 1 } }),
  (expect, builder) => expect({ user: { a: 999 } }).toMatchObject({ user: builder().a(1) }),
  (expect, builder) => expect(builder().a(1)).toEqual({ a: 1 }),
  (expect, builder) => expect(builder()).toEqual({}),
  (expect, builder) => expect(7).toEqual(builder()),
  (expect, builder) => expect(builder().a(1)).toEqual(builder().a(2)),
  (expect, builder) => expect(builder().a(1)).toStrictEqual({ a: 1 }),
  (expect, builder) => expect(builder().a(1)).toEqual(expect.objectContaining({ a: 1 })),
  (expect, builder) => expect([builder().a(1)]).toContainEqual({ a: 1 }),
  (expect, builder) => expect({ user: builder().a(1) }).toHaveProperty("user", { a: 1 }),
  (expect, builder) => expect(builder().toJSON(1).constructor(2)).toEqual({}),
  (expect, builder) => expect(builder().asymmetricMatch(1)).toEqual({}),
];

test.each(comparisons)("vitest fails %s", (compare) => {
  expect(() => compare(expect, builder)).toThrow(/^expected .*ObjectBuilder/);
});

// Jest's `expect` and vitest's define the same global, so they cannot share a process.
test("jest fails each of them too", async () => {
  const program = `
    import { expect } from "expect";
    import { builder } from "stepchain";
    const outcomes = [${comparisons.join(", ")}].map((compare) => {
      try { compare(expect, builder); } catch (error) { return error.message; }
      return "passed";
    });
    console.log(JSON.stringify(outcomes));`;
  const flags = ["--input-type=module", "--eval", program];
  const { stdout } = await promisify(execFile)(process.execPath, flags, { cwd: root });
  const messages = JSON.parse(stdout).map(stripVTControlCharacters);
  expect(messages).toEqual(comparisons.map(() => expect.stringMatching(/^expect\(received\)\./)));
  expect(messages[3]).toContain('Received: {"ObjectBuilder": {"a": 1}}');
});

test.each([assert.deepEqual, assert.deepStrictEqual])("so does node:assert %#", (equal) => {
  expect(() => equal(builder().a(1), { a: 1 })).toThrow(assert.AssertionError);
  expect(() => equal(builder().a(1), builder().a(2))).toThrow(assert.AssertionError);
  expect(() => equal(builder(), {})).toThrow(assert.AssertionError);
});
