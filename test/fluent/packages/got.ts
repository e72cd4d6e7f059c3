import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import got, { HTTPError } from "got";
import { fluent } from "stepchain";

let requests = 0;
const server = createServer((_request, response) => {
  response.statusCode = ++requests % 2 === 1 ? 503 : 200;
  response.end(JSON.stringify({ requests }));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const address = server.address();

class Request {
  #url = "";
  path(path: string) {
    this.#url = `http://127.0.0.1:${typeof address === "object" && address?.port}/${path}`;
    return this;
  }
  send() {
    return got(this.#url, { retry: { limit: 0 } });
  }
}
const request = fluent(Request, "path send");

// `json()` goes around the step, which so cannot learn that the call failed.
const unseen = request().path("a");
await assert.rejects(unseen.send().json(), HTTPError);
assert.deepEqual(await unseen.send().json(), { requests: 2 });

const seen = request().path("b");
await assert.rejects(async () => await seen.send(), HTTPError);
assert.equal((await seen.send()).statusCode, 200);
assert.throws(() => seen.send(), { call: "send" });

// @ts-expect-error: Property 'send' does not exist on type 'Step<"path",
assert.throws(() => request().send(), { call: "send" });
server.close();
