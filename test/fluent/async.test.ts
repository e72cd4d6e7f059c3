import { runInNewContext } from "node:vm";
import { expect, test, vi } from "vitest";
import { fluent } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";

class Connection {
  async open(gate) {
    await gate;
    return this;
  }
  give(value) {
    return value === "itself" ? runInNewContext("Promise").resolve(this) : value;
  }
  close() {
    return "closed";
  }
  ping() {
    return this;
  }
  clone() {
    return new Connection();
  }
}

const connection = fluent(Connection, "(open | give) close", { always: ["ping"] });

test("a promise of the instance becomes a promise of the builder", async () => {
  const builder = connection();
  expect(await builder.open()).toBe(builder);
  expect(builder.close()).toBe("closed");
});

test("so does a promise from another realm", async () => {
  const builder = connection();
  expect(await builder.give("itself")).toBe(builder);
});

test.each(["open", "close", "$if", "$each", "$fork", "$dynamic", "$unwrap"])(
  "%s is refused while a call is pending",
  async (call) => {
    const builder = connection();
    const pending = builder.open();
    expect(thrownBy(() => builder[call]())).toMatchObject({
      code: "STEPCHAIN_WRONG_ORDER",
      call,
      allowed: [],
      message: expect.stringContaining("still pending"),
    });
    expect((await pending).close()).toBe("closed");
  },
);

test("a rejection leaves the step where it was", async () => {
  const builder = connection();
  await expect(builder.open(Promise.reject(new Error("refused")))).rejects.toThrow("refused");
  expect(() => builder.close()).toThrow("expected open()");
  expect((await builder.open()).close()).toBe("closed");
});

test("a promise of a value resolves to the value", async () => {
  const builder = connection();
  expect(await builder.give(Promise.resolve(7))).toBe(7);
  expect(builder.close()).toBe("closed");
});

test("a lazy thenable is handed back, not run", () => {
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
  const lazy = { then: vi.fn() };
  expect(connection().give(lazy)).toBe(lazy);
  expect(lazy.then).not.toHaveBeenCalled();
});

test("a builder can be returned from an async function, even if its class is thenable", async () => {
  const then = vi.fn();
  class Thenable extends Connection {}
  Object.assign(Thenable.prototype, { then });
  const builder = fluent(Thenable, "ping close")().ping();
  expect(await (async () => builder)()).toBe(builder);
  expect(then).not.toHaveBeenCalled();
});

test("a promise whose then() throws leaves the step where it was", () => {
  class Job {
    start() {
      return Object.create(Promise.prototype);
    }
    skip() {
      return "skipped";
    }
  }
  const job = fluent(Job, "start | skip")();
  expect(() => job.start()).toThrow(TypeError);
  expect(job.skip()).toBe("skipped");
});
