import assert from "node:assert/strict";
import { fluent } from "stepchain";
import { z } from "zod";

// Checks run in the order of the calls, so a length counts the spaces unless `trim` comes first.
// Zod's methods are declared to return `this`, and return a new schema.
const text = fluent(() => z.string(), "trim (min? & max?)", { immutable: true, always: "*" });

const trimmed = text().trim();
assert.equal(trimmed.min(2).max(3).parse(" ab "), "ab");
assert.equal(trimmed.min(3).safeParse(" ab ").success, false);
assert.equal(trimmed.parse(" a"), "a");
assert.deepEqual(z.object({ name: trimmed.min(1).$unwrap() }).parse({ name: " a" }), { name: "a" });

// @ts-expect-error: Property 'min' does not exist on type 'Step<"trim", ZodString,
assert.throws(() => text().describe("a name").min(2), { call: "min" });
