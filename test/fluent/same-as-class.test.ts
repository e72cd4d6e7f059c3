import { AsyncLocalStorage } from "node:async_hooks";
import { PassThrough, Stream } from "node:stream";
import { inspect, types } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { fluent } from "../../src/index.js";
import { classWith } from "../support/chains.js";
import { withUnhandled } from "../support/rejections.js";

// Where a step could differ from its class. differential.test.ts tries the same at random.

describe.each([{}, { immutable: true }])("with the options %j", (options) => {
  class Bag extends Stream {
    #values = new Map();
    set(key, value) {
      this.#values.set(key, value);
      return this;
    }
    get(key) {
      return this.#values.get(key);
    }
    pipe(target) {
      return target;
    }
    write() {
      return this;
    }
    end() {}
  }

  test.each([Bag, () => new Bag()])("a stored object and an argument stay as they are", (make) => {
    const stored = new URLSearchParams("a=1");
    expect(fluent(make, "set+ get*", options)().set("a", stored).get("a")).toBe(stored);
    const given = { pipe() {}, write() {}, end() {} };
    expect(fluent(make, "pipe write* end", options)().pipe(given)).toBe(given);
  });

  test("a frozen step goes on, and so do other chains", () => {
    const bag = fluent(Bag, "set{2,3} get", options);
    const step = bag().set("a", 1);
    // As MDN's does, it would go round a cycle for ever.
    const freeze = (value) => {
      if (Object(value) !== value) return;
      for (const key of Reflect.ownKeys(value)) freeze(value[key]);
      Object.freeze(value);
    };
    freeze({ step });
    const further = step.set("b", 2).set("c", 3);
    expect(() => further.set("d", 4)).toThrow("expected get()");
    expect(further.get("b")).toBe(2);
    expect(bag().set("a", 1).set("b", 2).get("a")).toBe(1);
  });
});

test("a mutable class hands back any argument, also one of its own family", () => {
  class Source extends Stream {
    pipe(target) {
      return target;
    }
    end() {}
  }
  for (const target of [new PassThrough(), new Source()]) {
    expect(fluent(Source, "pipe end")().pipe(target)).toBe(target);
  }
});

test("a chain goes on as a subclass, a base class or a sibling", () => {
  const Base = classWith(["a", "b"]);
  class Sibling extends Base {}
  class Own extends Base {
    next(Class) {
      return new Class();
    }
  }
  Base.prototype.next = Own.prototype.next;
  for (const Class of [Base, Sibling, class extends Own {}]) {
    expect(() => fluent(Own, "next a b")().next(Class).b()).toThrow("expected a()");
  }
});

test("an option of the same name does not hide a method", () => {
  class Request {
    constructor(options) {
      Object.assign(this, options);
    }
    timeout(ms) {
      this.ms = ms;
      return this;
    }
    send() {
      return this.ms;
    }
  }
  for (const make of [Request, (options) => new Request(options)]) {
    expect(fluent(make, "timeout send")({ timeout: 5 }).timeout(7).send()).toBe(7);
    expect(fluent(make, "send", { always: "*" })({ timeout: 5 }).timeout(7).send()).toBe(7);
  }
});

test("$fork refuses a copy that has lost the overrides", () => {
  const Query = classWith(["run"]);
  class Tenant extends Query {}
  expect(() => fluent(Tenant, "run")().$fork()).toThrow("a new instance of the same class");
  // A function may make a class for each of its objects.
  const make = () =>
    new (class {
      run = () => "ran";
      clone = make;
    })();
  expect(fluent(make, "run")().$fork().run()).toBe("ran");
});

test("a finished step has its instance's other members, as a last call may be declared to", () => {
  class Config {
    #secret = "s";
    port = 0;
    set(port) {
      this.port = port;
      return this;
    }
    build() {
      return this;
    }
    get secret() {
      return this.#secret;
    }
    describe() {
      return `${this.#secret} ${this.port}`;
    }
  }
  const step = fluent(Config, "set build")().set(80);
  expect([step.port, step.describe]).toEqual([undefined, undefined]);
  const built = step.build();
  built.port += 1;
  expect([built.port, built.secret, built.describe()]).toEqual([81, "s", "s 81"]);
  expect(() => built.set(1)).toThrow("the chain has finished");
});

test.each([{}, { always: ["describe"] }, { always: "*" }])(
  "with the options %j, a last call's `this` is serialised as the instance",
  (options) => {
    class Options {
      port = 80;
      build() {
        return this;
      }
      describe() {}
    }
    const step = fluent(Options, "build", options)();
    expect(JSON.stringify(step)).not.toContain("port");
    expect(JSON.stringify({ options: step.build() })).toBe('{"options":{"port":80}}');
    if (options.always !== "*") expect(step.port).toBe(80);
  },
);

test('under always: "*", what is written on a last step can be read, and stays off the instance', () => {
  const step = fluent(classWith(["a"]), "a", { always: "*" })().a();
  step.label = "first";
  expect([step.label, step.$unwrap().label]).toEqual(["first", undefined]);
});

describe.each([{}, { immutable: true }])("with the options %j, a step converts", (options) => {
  const Base = classWith(["a", "b"]);
  class Money extends Base {
    #cents = 250;
    toString() {
      return `${this.#cents}c`;
    }
    toLocaleString(unit) {
      return `${this.#cents} ${unit}`;
    }
    valueOf() {
      return this.#cents;
    }
    toJSON(key) {
      return `${key}: ${this.#cents}`;
    }
  }
  class Hinted extends Base {
    [Symbol.toPrimitive](hint) {
      return hint;
    }
  }
  const forms = (value) => [`${value}`, +value, JSON.stringify({ value }), [value].join()];

  test("as its class does", () => {
    const step = fluent(Money, "a b", options)().a();
    expect(forms(step)).toEqual(forms(new Money()));
    expect(step.toLocaleString("cents")).toBe("250 cents");
    expect(`${fluent(Hinted, "a b", options)().a()}`).toBe("string");
  });

  test("as a step if its class does not say how", () => {
    const step = fluent(Base, "a b", options)().a();
    expect([`${step}`, step.valueOf() === step]).toEqual(["[object Step]", true]);
  });

  test("in its turn if the order names toJSON", () => {
    const step = fluent(Money, "a toJSON", options)();
    expect(() => JSON.stringify(step)).toThrow("expected a()");
  });
});

describe.each([{}, { immutable: true }])(
  "with the options %j, `in` on a table's step",
  (options) => {
    const states = { cart: { add: "cart", place: "due" }, due: { pay: "paid" }, paid: {} };
    const names = ["add", "place", "pay", "note"];
    const settings = { ...options, always: ["note"] };
    const order = fluent(classWith(names), { start: "cart", states }, settings);
    const offered = (step) => names.filter((name) => name in step);

    test("is true only for what it offers", () => {
      expect(offered(order())).toEqual(["add", "place", "note"]);
      expect(offered(order().place().$fork())).toEqual(["pay", "note"]);
      expect(offered(Object.freeze(order().place()).pay())).toEqual(["note"]);
    });

    test("leaves a refused call its OrderError", () => {
      expect(() => order().pay()).toThrow("expected add() or place()");
      expect(inspect(order().place())).toContain("next: [ 'pay' ]");
      expect(JSON.stringify(order())).not.toContain("origin");
    });
  },
);

describe("a method that is a field", () => {
  class Logger {
    lines = [];
    log = Object.assign((text) => this.write(text), { info: (text) => this.write(`i ${text}`) });
    constructor(name) {
      if (name) this[name] = () => name;
    }
    write(text) {
      return this.lines.push(text);
    }
    start() {
      this.late = () => "late";
      return this;
    }
  }
  const logger = fluent(Logger, "start", { always: "*" });

  test("belongs to its own instance, and may be set at any time", () => {
    const [one, other] = [logger("one"), logger("other")];
    expect([one.one(), other.one, other.late]).toEqual(["one", undefined, undefined]);
    expect(other.start().late()).toBe("late");
    expect(Object.getOwnPropertyNames(Object.getPrototypeOf(one))).not.toContain("one");
  });

  test.each([logger, fluent(() => new Logger(), "start", { always: ["log"] })])(
    "keeps its members",
    (factory) => {
      const step = factory();
      expect([step.log.info("a"), step.log("b"), factory().log.info("c")]).toEqual([1, 2, 1]);
      expect(step.start().$unwrap().lines).toEqual(["i a", "b"]);
    },
  );
});

test('under always: "*", a step is still logged as a step', () => {
  class Custom extends classWith(["a"]) {
    [inspect.custom]() {
      return "custom";
    }
  }
  expect(inspect(fluent(Custom, "a", { always: "*" })())).toContain("Step { instance: custom,");
});

test("the methods of one subclass are not offered on another", () => {
  const Base = classWith(["a"]);
  const make = fluent((Class) => new Class(), "a", { always: "*" });
  class Special extends Base {
    special() {}
  }
  expect(["special" in make(Special), "special" in make(Base)]).toEqual([true, false]);
});

describe("a call from inside a callback", () => {
  class Tree {
    group(fill) {
      fill();
      return this;
    }
    async load(fill) {
      await undefined;
      await fill();
      return this;
    }
    add() {
      return this;
    }
    end() {
      return "ended";
    }
  }
  const tree = fluent(Tree, "(group | load | add)+ end");
  const fail = () => {
    throw new Error("failed");
  };

  test("comes after the call that runs it", async () => {
    const [step, other] = [tree(), tree()];
    expect(step.group(() => step.$if(true, (inner) => inner.add())).end()).toBe("ended");
    expect((await other.load(() => other.add())).end()).toBe("ended");
  });

  test("is not undone when the outer call fails", async () => {
    const [step, other] = [tree(), tree()];
    expect(() => step.group(() => step.end() && fail())).toThrow("failed");
    expect(() => step.add()).toThrow("the chain has finished");
    await expect(other.load(() => other.add() && fail())).rejects.toThrow("failed");
    expect(other.end()).toBe("ended");
  });

  test("that rejects takes the step back, although the outer call has succeeded", async () => {
    const step = fluent(Tree, "group load end")();
    const loads = [];
    step.group(() => loads.push(step.load(fail)));
    await expect(loads[0]).rejects.toThrow("failed");
    expect(() => step.end()).toThrow("expected load()");
  });

  test("calls that overlap take the step back only if all of them fail", async () => {
    const [step, other] = [tree(), tree()];
    await Promise.allSettled([step.load(fail), step.load(() => {})]);
    expect(step.end()).toBe("ended");
    await Promise.allSettled([other.load(fail), other.load(fail)]);
    expect(() => other.end()).toThrow("expected group()");
  });
});

describe("a promise from a method that is not async", () => {
  const store = fluent(
    class {
      save(make) {
        this.saving = make(this);
        return this.saving;
      }
      commit() {
        return this.saving;
      }
    },
    "save commit",
  );
  const error = new Error("failed");

  test("is unhandled if it is ignored, and starts no timer", async () => {
    const timer = vi.spyOn(globalThis, "setTimeout");
    const ignoring = () => void store().save(() => Promise.reject(error));
    expect((await withUnhandled(ignoring)).unhandled).toEqual([error]);
    expect(timer).not.toHaveBeenCalled();
    timer.mockRestore();
  });

  test("is not written to, and gives the class its instance", async () => {
    let saving: unknown;
    await store().save((self) => {
      saving = Object.assign(Promise.resolve(self), { tag: 1 });
      return saving;
    });
    expect(Object.getOwnPropertyNames(saving)).toEqual(["tag"]);
    expect((await saving).saving).toBe(saving);
  });

  test("is a real promise, also for Node's own code", async () => {
    const saving = new AsyncLocalStorage().run(1, () => store().save(async () => "saved"));
    expect(types.isPromise(saving)).toBe(true);
    expect(await Promise.prototype.then.call(saving, (value) => value)).toBe("saved");
    expect(inspect(saving)).toContain("saved");
  });

  test("keeps a member that is a symbol", () => {
    const make = () => Object.assign(Promise.resolve(), { [Symbol.iterator]: () => [1].values() });
    expect([...store().save(make)]).toEqual([1]);
  });

  test("refuses the next call if its await was forgotten", () => {
    const step = store();
    step.save(() => Promise.resolve());
    expect(() => step.commit()).toThrow("still pending");
  });

  test("whose then takes no function is passed its arguments", () => {
    // biome-ignore lint/suspicious/noThenProperty: the subject
    const branch = { then: (...args) => args };
    expect(
      store()
        .save(() => branch)
        .then("a"),
    ).toEqual(["a"]);
  });
});
