import assert from "node:assert/strict";
import { fluent } from "stepchain";

const written: string[] = [];
function open() {
  const write = (chunk: string) => {
    if (chunk === "bad") throw new RangeError("bad chunk");
    written.push(chunk);
  };
  return new WritableStream<string>({ write }).getWriter();
}
const writer = fluent(open, "write* (close | abort)", { properties: ["ready", "closed"] });

// As the standard advises, writes are queued without an await, and `close` waits for them all.
const queued = writer();
await queued.ready;
void queued.write("a");
void queued.write("b");
await queued.close();
await queued.closed;
assert.deepEqual(written, ["a", "b"]);
assert.throws(() => queued.write("c"), { call: "write" });

const failing = writer();
await assert.rejects(async () => {
  try {
    await Promise.all([failing.write("bad"), failing.write("never")]);
  } finally {
    await failing.abort();
  }
}, RangeError);
assert.throws(() => failing.close(), { call: "close" });

// @ts-expect-error: Property 'releaseLock' does not exist on type 'Step<
assert.equal(writer().releaseLock, undefined);
