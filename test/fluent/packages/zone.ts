/// <reference types="zone.js" />
import "zone.js/node";
import assert from "node:assert/strict";
import { fluent } from "stepchain";

// zone.js replaces `Promise` with a class of its own, whose instances have members.
class Client {
  name = "client";
  #ready?: Promise<this>;
  connect(error?: Error) {
    this.#ready = error ? Promise.reject(error) : Promise.resolve(this);
    return this.#ready;
  }
  async query() {
    return (await this.#ready)?.name;
  }
}
const client = fluent(Client, "connect query");

const step = client();
await step.connect(new Error("refused")).catch(() => {});
assert.throws(() => step.$dynamic().query(), { call: "query" });

const zone = Zone.current.fork({ name: "request" });
const seen = await zone.run<Promise<unknown[]>>(() =>
  step.connect().then((connected) => [Zone.current.name, connected.query()]),
);
assert.deepEqual(await Promise.all(seen), ["request", "client"]);

// The zone hears of a rejection that nobody handles, once.
const heard: unknown[] = [];
const listening = Zone.current.fork({
  name: "listening",
  onHandleError: (_delegate, _current, _target, error) =>
    !heard.push(error.rejection?.message ?? error.message),
});
listening.run(() => void client().connect(new Error("ignored")));
await new Promise((resolve) => setTimeout(resolve));
assert.deepEqual(heard, ["ignored"]);
