import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { fluent } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";
import { root } from "../support/project.js";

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

test.each(["open", "close", "$if", "$ifDefined", "$each", "$fork", "$dynamic"])(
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

test("a lazy thenable is not run", () => {
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
  const lazy = { then: vi.fn(), sql: "select" };
  expect(connection().give(lazy).sql).toBe("select");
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

test("a promise whose then() throws leaves the step where it was", async () => {
  class Job {
    start() {
      return Object.create(Promise.prototype);
    }
    skip() {
      return "skipped";
    }
  }
  const job = fluent(Job, "start | skip")();
  await expect(async () => await job.start()).rejects.toThrow(TypeError);
  expect(job.skip()).toBe("skipped");
});

describe("overlapping calls", () => {
  class Client {
    connect(gate) {
      return Promise.resolve(gate).then(() => this);
    }
    async query(answer) {
      return typeof answer === "function" ? answer() : answer;
    }
    abort(gate) {
      return gate;
    }
    close() {
      return "closed";
    }
  }
  const always = { always: ["abort"] };
  const never = new Promise(() => {});

  test("an always method neither waits nor makes others wait", async () => {
    const client = fluent(Client, "connect close", always)();
    const connecting = client.connect();
    expect(client.abort("now")).toBe("now");
    client.abort(never);
    expect((await connecting).close()).toBe("closed");
  });

  test.each([
    ["query* close"],
    ["(query | connect)* close"],
    ["(query* & connect?) close"],
    ["<loop>", { rules: { loop: "query <loop> | close" } }],
    [{ start: "a", states: { a: { query: "a", close: "b" }, b: {} } }],
  ])("in %j, close may follow pending queries, and is final", async (order, options) => {
    const client = fluent(Client, order, options)();
    const failing = client.query(Promise.reject(new Error("failed")));
    const later = client.query(new Promise((resolve) => setTimeout(resolve, 0, 2)));
    const nested = client.query(() => client.$if(true, (step) => step).query(3));
    expect(client.close()).toBe("closed");
    await expect(failing).rejects.toThrow("failed");
    expect(await Promise.all([later, nested])).toEqual([2, 3]);
    expect(() => client.query()).toThrow("the chain has finished");
  });

  test("a finally block closes, and the real error comes through", async () => {
    const client = await fluent(Client, "connect query* close")().connect();
    const closed = [];
    async function work() {
      try {
        await Promise.all([client.query(Promise.reject(new Error("bad"))), client.query(never)]);
      } finally {
        closed.push(client.close());
      }
    }
    await expect(work()).rejects.toThrow("bad");
    expect(closed).toEqual(["closed"]);
  });

  test("where one query is needed, close waits until one has succeeded", async () => {
    const client = fluent(Client, "query+ close")();
    const queries = Array.from({ length: 1000 }, () => client.query(never));
    expect(() => client.close()).toThrow("still pending");
    await Promise.race([...queries, client.query(1)]);
    expect(client.close()).toBe("closed");
  });

  test("a call that neither outcome allows is a wrong order", () => {
    const client = fluent(Client, "connect query close")();
    client.connect(never);
    expect(() => client.close()).toThrow("expected query()");
    expect(() => client.$unwrap()).toThrow("expected query()");
  });

  test("$unwrap waits only if the outcome decides whether the chain is whole", () => {
    const [whole, unsure] = ["query?", "query"].map((order) => fluent(Client, order)());
    for (const client of [whole, unsure]) client.query(never);
    expect(whole.$unwrap()).toBeInstanceOf(Client);
    expect(() => unsure.$unwrap()).toThrow("still pending");
  });

  test("a difference far along the order still counts", () => {
    const client = fluent(Client, "query{1,400} close")();
    client.query(never);
    expect(() => client.query()).toThrow("still pending");
  });

  test("a call that nobody awaits may be tried again, or be taken as done", async () => {
    const handled = Promise.reject(new Error("refused"));
    handled.catch(() => {});
    class Retrying extends Client {
      connect(promise) {
        return promise;
      }
    }
    const [one, other] = [1, 2].map(() => fluent(Retrying, "connect close")());
    for (const client of [one, other]) client.connect(handled);
    await undefined;
    await one.connect(Promise.resolve());
    expect(() => one.connect()).toThrow("expected close()");
    expect([one.close(), other.close()]).toEqual(["closed", "closed"]);
  });

  test("a step lets go of calls that nobody awaits, and stays checked", () => {
    // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
    const send = () => ({ then() {} });
    const make = () => ({ open() {}, write: send, flush: send });
    const log = fluent(make, "open (write flush)*")();
    log.open();
    for (let round = 0; round < 20_000; round++) [log.write(), log.flush()];
    expect(() => log.open()).toThrow("expected write() or flush()");
  });

  test("no call of the order overlaps one that moves the step", () => {
    const client = fluent(Client, "connect query*")();
    client.connect(never);
    expect(() => client.query()).toThrow("still pending");
  });

  test("the steps of an immutable builder never wait", async () => {
    const base = fluent(Client, "connect close", { immutable: true })();
    const steps = await Promise.all([base.connect(), base.connect()]);
    expect(steps.map((step) => step.close())).toEqual(["closed", "closed"]);
  });
});

describe("a returned promise", () => {
  class Lazy extends Promise {
    constructor(work) {
      super((resolve) => resolve());
      this.work = work;
    }
    // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
    then(onValue, onError) {
      return Promise.resolve().then(this.work).then(onValue, onError);
    }
  }

  test("keeps its own members", async () => {
    const running = connection().give(promisify(execFile)(process.execPath, ["-p", "1"]));
    expect(running.child.pid).toBeGreaterThan(0);
    expect((await running).stdout).toBe("1\n");
  });

  test("that is lazy starts when it is awaited, and is pending from then on", async () => {
    const work = vi.fn(() => Promise.reject(new Error("failed")));
    const builder = connection();
    const lazy = builder.give(new Lazy(work));
    await new Promise((resolve) => setTimeout(resolve));
    expect(work).not.toHaveBeenCalled();
    const failed = lazy.catch(({ message }) => message);
    expect(() => builder.close()).toThrow("still pending");
    expect(await failed).toBe("failed");
    expect(() => builder.close()).toThrow("expected open()");
  });

  test("may be frozen, or be returned again", async () => {
    const frozen = Object.freeze(Object.assign(Promise.resolve(1), { tag: "a" }));
    const given = connection().give(frozen);
    expect([given.tag, await given]).toEqual(["a", 1]);
    const lazy = new Lazy(() => 2);
    for (const builder of [connection(), connection()]) {
      expect([await builder.give(lazy), builder.close()]).toEqual([2, "closed"]);
    }
  });

  test("goes back to the class as the object that the class made", () => {
    const jobs = new Map();
    const make = () => ({
      start: (job) => jobs.set(job, "running") && job,
      status: (job) => jobs.get(job),
    });
    const step = fluent(make, "(start | status)+")();
    expect(step.status(step.start(new Lazy(() => {})))).toBe("running");
  });

  test("may be assigned to, also through a setter", () => {
    class Timed extends Promise {
      #limit;
      set limit(limit) {
        this.#limit = limit;
      }
      get limit() {
        return this.#limit;
      }
    }
    expect(Object.assign(connection().give(Timed.resolve()), { limit: 5 }).limit).toBe(5);
  });

  test("still gives the class its own instance", async () => {
    class Shared {
      #ready = Promise.resolve(this);
      ready() {
        return this.#ready;
      }
      async isOwn() {
        return (await this.#ready) === this;
      }
    }
    expect(await (await fluent(Shared, "ready isOwn")().ready()).isOwn()).toBe(true);
  });

  const inNode = (method, call = "step.run()") => {
    const program = `import { fluent } from "stepchain";
      const step = fluent(class { ${method} }, "run")();
      ${call};`;
    const flags = ["--input-type=module", "-e", program];
    return spawnSync(process.execPath, flags, { cwd: root, encoding: "utf8" });
  };

  test("that is handled stays handled, and no rejection is lost", () => {
    const handled =
      'run() { const sent = Promise.reject("lost"); sent.catch(() => {}); return sent; }';
    expect(inNode(handled)).toMatchObject({ status: 0, stderr: "" });
    expect(inNode('run() { return Promise.reject("lost"); }').status).toBe(1);
    expect(inNode('async run() { throw "lost"; }').status).toBe(1);
    expect(
      inNode('run() { return Promise.reject("lost"); }', "step.run().then(() => {})").status,
    ).toBe(1);
  });
});

describe("then in an order", () => {
  class Request {
    url(answer) {
      this.answer = answer;
      return this;
    }
    // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
    then(onValue, onError) {
      return Promise.resolve().then(this.answer).then(onValue, onError);
    }
    close() {
      return "closed";
    }
  }
  const request = fluent(Request, "url then close");

  test("is one call of it", async () => {
    const step = request();
    await expect(step).rejects.toMatchObject({ call: "then", allowed: ["url"] });
    expect(await step.url(() => 1)).toBe(1);
    expect(step.close()).toBe("closed");
  });

  test("leaves the step where it was if it rejects", async () => {
    const step = request().url(() => Promise.reject(new Error("failed")));
    await expect(step).rejects.toThrow("failed");
    expect(() => step.close()).toThrow("expected then()");
  });
});
