import assert from "node:assert/strict";
import { Redis } from "ioredis";
import { fluent } from "stepchain";

// Commands are queued between `multi` and `exec`. `set` has dozens of overloads. Nothing here
// connects: the queue is only read.
const redis = new Redis({ lazyConnect: true });
const multi = fluent(() => redis.multi(), "(set | get)+ exec?");

const queued = multi()
  .set("a", "b")
  .set("a", "b", "NX")
  .set("a", "b", "EX", 10, "XX", "GET")
  .get("a", (_error, value) => value?.length);
assert.equal(queued.$unwrap().length, 5);

// @ts-expect-error: Property 'exec' does not exist on type 'Step<
assert.throws(() => multi().exec(), { call: "exec" });
// @ts-expect-error: No overload matches this call
multi().set("a", "b", "XN");
