import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { fluent } from "stepchain";

// A hash cannot be used again after `digest`. A copy goes on from where the original was.
const hash = fluent((algorithm: string) => createHash(algorithm), "update+ digest", {
  always: ["copy"],
});
const plain = (text: string) => createHash("sha256").update(text).digest("hex");

const started = hash("sha256").update("a");
assert.equal(started.copy().update("c", "utf8").digest("hex"), plain("ac"));
assert.equal(started.update("b").digest("hex"), plain("ab"));
assert.throws(() => started.update("c"), { name: "OrderError", call: "update" });

// @ts-expect-error: Property 'digest' does not exist on type 'Step<"update", Hash,
assert.throws(() => hash("sha256").copy().digest("hex"), { call: "digest" });
