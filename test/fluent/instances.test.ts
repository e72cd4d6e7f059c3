import { inspect } from "node:util";
import { expect as jestExpect } from "expect";
import { describe, expect, test, vi } from "vitest";
import { reactive, ref } from "vue";
import { DefinitionError, fluent } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";

class Query {
  constructor(tests = []) {
    this.tests = tests;
  }
  where(test) {
    return new Query([...this.tests, test]);
  }
  limit(count) {
    return this.where(`limit ${count}`);
  }
  run() {
    return this.tests.join();
  }
}

describe.each([{}, { immutable: true }])("new instances, with the options %j", (options) => {
  const query = fluent(Query, "where+ limit? run", options);

  test("stay checked, through $if and $each too", () => {
    const step = query()
      .where("a")
      .$if(true, (inner) => inner.where("b"))
      .$each("cd", (inner, test) => inner.where(test))
      .limit(1);
    expect(() => step.limit(2)).toThrow("Cannot call limit() here: expected run()");
    expect(step.run()).toBe("a,b,c,d,limit 1");
  });

  test("do not share what later calls add", () => {
    const base = query().where("a");
    const [one, other] = [base.where("b"), base.where("c")];
    expect([one.run(), other.run()]).toEqual(["a,b", "a,c"]);
  });

  test("are handed back by the last call, and stay a step in a callback", () => {
    const limited = fluent(Query, "where limit?", options);
    expect(limited().where("a").limit(1)).toStrictEqual(new Query(["a", "limit 1"]));
    const step = limited()
      .where("a")
      .$if(true, (inner) => inner.limit(1));
    expect(() => step.limit(2)).toThrow("the chain has finished");
    expect(step.$unwrap().run()).toBe("a,limit 1");
  });

  test("stay a step at the last call after $dynamic, as the compiler says", () => {
    const base = fluent(Query, "where limit", options)();
    const last = base.$dynamic().where("a").limit(1);
    expect(() => last.where("b")).toThrow("the chain has finished");
    expect(
      last
        .$if(true, (step) => step)
        .$unwrap()
        .run(),
    ).toBe("a,limit 1");
    if (options.immutable) expect(base.where("a").limit(1)).toBeInstanceOf(Query);
  });

  test("cannot come from another factory's callback", () => {
    const other = fluent(Query, "where*", options)();
    expect(() => query().$if(true, () => other)).toThrow("must return the step that it reached");
  });
});

test("a mutable step that has been through $dynamic still hands back its last call's copy", () => {
  class Growing extends Query {
    where(test) {
      this.tests.push(test);
      return this;
    }
    build() {
      return new Growing([...this.tests]);
    }
  }
  const step = fluent(Growing, "where* build")();
  step.$dynamic().where("a");
  expect(step.build()).toStrictEqual(new Growing(["a"]));
});

describe("an immutable builder", () => {
  test("shares one base among three chains", () => {
    class Procedure {
      constructor(middleware = [], parse = () => undefined) {
        Object.assign(this, { middleware, parse });
      }
      use(add) {
        return new Procedure([...this.middleware, add], this.parse);
      }
      input(parse) {
        return new Procedure(this.middleware, parse);
      }
      query(run) {
        const context = this.middleware.reduce((so, add) => Object.assign(so, add(so)), {});
        return (raw) => run({ context, input: this.parse(raw) });
      }
    }
    const base = fluent(Procedure, "use* input? query", { immutable: true })().use(() => ({
      id: 1,
    }));
    const admin = base.use(({ id }) => ({ isAdmin: id === 1 })).input(Number);
    const calls = [base, base.input(String), admin].map((step) => step.query((call) => call)("7"));
    expect(calls).toEqual([
      { context: { id: 1 }, input: undefined },
      { context: { id: 1 }, input: "7" },
      { context: { id: 1, isAdmin: true }, input: 7 },
    ]);
    expect(thrownBy(() => admin.input(String))).toMatchObject({
      call: "input",
      allowed: ["query"],
    });
  });

  test("refuses a callback that drops its step", () => {
    const step = fluent(Query, "where* run", { immutable: true })();
    expect(() => step.$if(true, (inner) => void inner.where("lost"))).toThrow(
      "must return the step",
    );
  });
});

test("a value that only has the same methods as the builder is handed back", () => {
  const anything = new Proxy({}, { get: (_, name) => (name === "then" ? undefined : () => {}) });
  const otherChain = fluent(() => ({ keys() {}, values() {} }), "keys values")();
  for (const value of [[1], new Map(), new Set(), anything, otherChain]) {
    const bag = fluent(() => ({ keys: () => value, values() {} }), "keys values");
    expect(bag().keys() === value).toBe(true);
  }
});

describe("a factory function", () => {
  test("may give fields and getters, and gets its arguments", () => {
    const make = (total) => ({
      add: (amount) => make(total + amount),
      get total() {
        return () => total;
      },
    });
    expect(fluent(make, "add+ total")(1).add(2).add(3).total()).toBe(6);
  });

  test("is called without new, and a class compiled to a function with it", () => {
    function make() {
      return { how: () => new.target };
    }
    function Compiled() {
      this.value = 1;
    }
    Compiled.prototype.how = function () {
      return this.value;
    };
    expect([fluent(make, "how")().how(), fluent(Compiled, "how")().how()]).toEqual([undefined, 1]);
  });

  test.each([{ a() {} }, { a() {}, b: 1 }, Promise.resolve({ a() {}, b() {} }), undefined])(
    "that returns %j has its unknown method thrown by the factory",
    (made) => {
      const error = thrownBy(fluent(() => made, "b? a"));
      expect(error).toBeInstanceOf(DefinitionError);
      expect(error.message).toContain("Unknown method 'b'");
    },
  );
});

test("a method is looked up on the instance at each call", () => {
  class Base {
    end() {
      return "inherited";
    }
  }
  class Overriding extends Base {
    end = () => "own";
  }
  expect(fluent(Overriding, "end")().end()).toBe("own");
  const factory = fluent(Base, "end");
  vi.spyOn(Base.prototype, "end").mockReturnValue("spy");
  expect(factory().end()).toBe("spy");
});

class Socket {
  #sent = [];
  size = 0;
  field = () => "field";
  open() {
    return this;
  }
  send(text) {
    this.#sent.push(text);
    return this;
  }
  get made() {
    return () => "made";
  }
  get broken() {
    throw new Error("a getter must not run");
  }
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
  then() {}
  toString() {
    return `sent ${this.#sent}`;
  }
  [Symbol.iterator]() {
    return this.#sent.values();
  }
}

describe("always", () => {
  test('"*" allows each method that the order does not name, apart from then', () => {
    const step = fluent(Socket, "open", { always: "*" })().send("a").open().send("b");
    expect([step.field(), step.made(), `${step}`, [...step]]).toEqual([
      "field",
      "made",
      "sent a,b",
      ["a", "b"],
    ]);
    expect([step.size, step.then]).toEqual([undefined, undefined]);
    expect(() => step.open()).toThrow("the chain has finished");
  });

  test("lists symbols and toString", () => {
    const dispose = vi.fn();
    const make = () => Object.assign(new Socket(), { [Symbol.dispose]: dispose });
    const always = [Symbol.iterator, Symbol.dispose, "toString"];
    {
      using step = fluent(make, "send+", { always })().send("a");
      expect([`${step}`, [...step]]).toEqual(["sent a", ["a"]]);
    }
    expect(dispose).toHaveBeenCalledOnce();
    expect(() => fluent(Socket, "open", { always: [Symbol("nope")] })).toThrow(
      "Unknown method 'Symbol(nope)'",
    );
  });

  test("does not bury the order's calls in a message", () => {
    const error = thrownBy(() => fluent(Socket, "send open", { always: "*" })().$unwrap());
    expect(error).toMatchObject({ call: "$unwrap", allowed: ["send", "field", "toString"] });
    const always = ["a", "b", "c"];
    const many = () => ({
      ...Object.fromEntries(always.map((name) => [name, () => {}])),
      x() {},
      y() {},
    });
    expect(thrownBy(() => fluent(many, "x y", { always })().y())).toMatchObject({
      message: "Cannot call y() here: expected x()",
      allowed: ["x", ...always],
    });
  });
});

test.each([
  ["open send*", ["open"]],
  ["open (send send)?", ["open", "send", "send"]],
  [{ start: "a", states: { a: { open: "b" }, b: { send: "a" } }, end: ["b"] }, ["open"]],
  [{ start: "a", states: { a: { open: "b" }, b: {} } }, ["open"]],
])("$unwrap gives the instance where %j is whole", (order, calls) => {
  const step = fluent(Socket, order)();
  expect(thrownBy(() => step.$unwrap())).toMatchObject({ name: "OrderError", allowed: ["open"] });
  for (const call of calls) step[call]();
  expect(step.$unwrap() instanceof Socket).toBe(true);
});

describe("a step in other people's code", () => {
  class Open {
    list = [];
    to(address) {
      this.list.push(address);
      return this;
    }
    read() {
      return this.list;
    }
  }
  class Closed {
    #list = [];
    to(address) {
      this.#list.push(address);
      return this;
    }
    read() {
      return this.#list;
    }
  }
  const [open, closed] = [Open, Closed].map((Class) => fluent(Class, "to+ read"));
  const deep = (value) =>
    typeof value === "object" && value !== null
      ? new Proxy(value, { get: (target, name, proxy) => deep(Reflect.get(target, name, proxy)) })
      : value;

  test("works under Vue, and under any proxy that the class works under", () => {
    expect(ref(closed().to("a")).value.to("b").read()).toEqual(["a", "b"]);
    expect(reactive({ step: closed() }).step.to("a").read()).toEqual(["a"]);
    expect([...deep(open().to("a")).to("b").read()]).toEqual(["a", "b"]);
  });

  test.each([expect, jestExpect])("is compared by its instance and its step", (check) => {
    check(open().to("a")).toEqual(open().to("a"));
    expect(() => check(open().to("a")).toEqual(open().to("b"))).toThrow(/equal/i);
    expect(() => check(closed().to("a")).toEqual(closed().to("b"))).toThrow(/equal/i);
    const finished = open().to("a");
    finished.read();
    expect(() => check(finished).toEqual(open().to("a"))).toThrow(/equal/i);
  });

  test("is logged as its instance and the calls allowed next", () => {
    expect(inspect(open().to("a"))).toBe(
      "Step { instance: Open { list: [ 'a' ] }, next: [ 'to', 'read' ] }",
    );
  });

  test.each(["read", "$if", "$unwrap"])("says that %s was detached", async (name) => {
    const message = `${name}() was detached from its step`;
    await expect(Promise.resolve().then(open().to("a")[name])).rejects.toThrow(message);
    expect(() => ({ other: open()[name] }).other()).toThrow(message);
  });
});
