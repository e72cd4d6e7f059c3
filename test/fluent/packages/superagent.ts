import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { fluent } from "stepchain";
import superagent from "superagent";

let requests = 0;
const server = createServer(async (request, response) => {
  requests++;
  response.end(`${request.headers["x-user"]} ${await text(request)}`);
});
await once(server.listen(0, "127.0.0.1"), "listening");
const address = server.address();
const url = `http://127.0.0.1:${typeof address === "object" && address?.port}`;

// A request is set up first, and `then` sends it, once.
const post = fluent((to: string) => superagent.post(to), "set* send then", { always: ["timeout"] });

const response = await post(url).set("x-user", "ada").timeout(60_000).send({ a: 1 });
assert.equal(response.text, 'ada {"a":1}');

await assert.rejects(async () => await post(url).set("x-user", "ada"), {
  name: "OrderError",
  call: "then",
});
// @ts-expect-error: Property 'then' does not exist on type 'Step<
await assert.rejects(post(url).then(String, Promise.reject.bind(Promise)), { call: "then" });
// @ts-expect-error: Property 'set' does not exist on type 'Step<"then",
assert.throws(() => post(url).send({}).set("x-user", "ada"), { call: "set" });

assert.equal(requests, 1);
server.close();
