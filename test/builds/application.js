import { builder, fluent, isNonEmpty, machine, mix, OrderError, resume, unwrap } from "stepchain";
import { toMermaid } from "stepchain/diagram";
import { increment, sqlite, transaction } from "stepchain/transaction";
import { fluent as unchecked } from "stepchain/unchecked";

// An application that uses every browser-safe entry, each option and each kind of promise. It hands
// what it saw to `report`. Every build of it must see what it sees unbundled.

const seen = [];

async function see(title, action) {
  try {
    seen.push(`${title}: ${JSON.stringify(await action())}`);
  } catch (error) {
    const isOrderError = error instanceof OrderError;
    seen.push(`${title} threw ${isOrderError} ${error.name}: ${error.message}`);
  }
}

class Base {
  #words = [];
  add(word) {
    this.#words.push(word);
    return this;
  }
  get words() {
    return this.#words;
  }
}

class Query extends Base {
  limit = 10;
  from(table) {
    return this.add(`from ${table}`);
  }
  where(test) {
    return this.add(`where ${test}`);
  }
  get not() {
    return this.add("not");
  }
  get and() {
    return this;
  }
  clone() {
    return this.words.reduce((copy, word) => copy.add(word), new Query());
  }
  toString() {
    return this.words.join(" ");
  }
  run() {
    return `${this}`;
  }
  *[Symbol.iterator]() {
    yield* this.words;
  }
}

async function chains() {
  const query = fluent(Query, "from <filter>{1,4} run", {
    rules: { filter: "not? where" },
    properties: ["not", "and", "limit"],
    always: ["add", Symbol.iterator],
  });
  const start = () => query().from("users");
  const tests = ["a", "b"];
  await see("a chain", () => start().not.where("a").and.add("x").run());
  await see("a wrong order", () => start().and.run());
  await see("members", () => [start().limit, `${start()}`, [...start()], start().words]);
  await see("helpers", () =>
    start()
      .$if(isNonEmpty(tests), (step) => step.$each(new Set(tests), (one, test) => one.where(test)))
      .$ifDefined(0, (step, value) => step.where(value))
      .$dynamic()
      .$fork()
      .run(),
  );
  await see("any order", () => unwrap(fluent(Query, "from & where?")().where("a").from("t")).words);
  await see("other methods", () => fluent(Query, "run", { always: "*" })().add("a").run());
  await see("a bad order", () => fluent(Query, "from (where"));
  await see("a deep freeze", () => {
    const step = start();
    for (const part of [step, ...Object.values(step)]) Object.freeze(part);
    step.where("a").run();
    return step.where("b");
  });

  const path = (parts = []) => ({ to: (part) => path([...parts, part]), end: () => parts });
  const root = fluent(path, "to{1,2} end", { immutable: true })().to("a");
  await see("immutable", () => [root.to("b").end(), root.end()]);
  await see("immutable, too long", () => root.to("b").to("c"));

  const states = { new: { from: "open" }, open: { where: "open", run: "done" }, done: {} };
  const table = fluent(Query, { start: "new", states });
  await see("a table", () => ["from" in table(), "run" in table(), table().from("t").run()]);
  await see("diagrams", () => [query, table, transaction].map((factory) => toMermaid(factory)));

  const light = unchecked(Query, "from where* run");
  await see("unchecked", () =>
    light()
      .from("t")
      .$each(tests, (step, test) => step.where(test))
      .$fork()
      .run(),
  );
}

class Tagged extends Promise {
  tag() {
    return "subclass";
  }
}

class Process {}

/** Each makes a promise of its own kind from a native one. */
const promiseKinds = {
  native: (promise) => promise,
  members: (promise) => Object.assign(promise, { tag: () => "members" }),
  frozen: (promise) => Object.freeze(Object.assign(promise, { tag: () => "frozen" })),
  subclass: (promise) => new Tagged((resolve, reject) => promise.then(resolve, reject)),
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
  thenable: (promise) => ({ then: (...handlers) => promise.then(...handlers) }),
  // biome-ignore lint/suspicious/noThenProperty: as above
  process: (promise) => Object.assign(new Process(), { then: promise.then.bind(promise) }),
};

const later = (value) =>
  new Promise((resolve, reject) => setTimeout(value instanceof Error ? reject : resolve, 1, value));

class Client {
  connect(kind, error) {
    return kind(later(error ?? this));
  }
  async query(answer) {
    return await later(answer);
  }
  close() {
    return "closed";
  }
}

async function promises() {
  const client = fluent(Client, "connect query* close");
  for (const [name, kind] of Object.entries(promiseKinds)) {
    const step = client();
    await see(`${name} rejects`, () => step.connect(kind, new RangeError("refused")));
    await see(`${name} has not moved`, () => step.close());
    await see(`${name} resolves`, async () => {
      const connecting = step.connect(kind);
      return [connecting.tag?.(), (await connecting) === step, await step.query(1), step.close()];
    });
  }

  const { native } = promiseKinds;
  const connect = () => client().connect(native);
  await see("handlers", async () => {
    const taken = [connect().then(), connect().catch(String), connect().finally(String)];
    return (await Promise.all([...taken, Promise.race([connect()])])).map((step) => step.close());
  });
  await see("a forgotten await", () => {
    const step = client();
    step.connect(native);
    return step.close();
  });
  await see("finally", async () => {
    const step = await connect();
    try {
      await Promise.all([step.query(new RangeError("bad")), step.query(new Promise(() => {}))]);
    } finally {
      seen.push(step.close());
    }
  });

  const request = fluent(() => ({ ...promiseKinds.thenable(later("sent")), url() {} }), "url then");
  await see("awaited too early", () => request());
  await see("awaited", () => {
    const step = request();
    step.url();
    return step;
  });
}

class Order {
  #status = "cart";
  get status() {
    return this.#status;
  }
  place() {
    this.#status = "due";
    return this;
  }
  pay(isAccepted) {
    if (isAccepted) this.#status = "paid";
    return later(this);
  }
}

async function others() {
  const states = { cart: { place: "due" }, due: { pay: ["paid", "due"] }, paid: {} };
  const order = machine(Order, { field: "status", start: "cart", states });
  await see("a machine", async () => {
    const flow = await resume(order, new Order().place()).pay(false);
    return ["pay" in flow, (await flow.pay(true)).status, unwrap(flow) instanceof Order];
  });
  await see("a machine's refusal", () => order().pay(true));
  await see("a machine's diagram", () => toMermaid(order));

  class Person {
    age = 1;
    greet() {
      return this.name;
    }
  }
  await see("an object", () => {
    const named = builder().$defaults(new Person()).name("Ada").length(2);
    // biome-ignore lint/suspicious/noProto: a field of that name
    const built = named.$if(true, (step) => step.__proto__(null)).build();
    return [Object.entries(built), built.greet()];
  });
  await see("a field twice", () => builder().name("a").name("b"));

  const dated = (Class) =>
    class extends Class {
      year = 2000;
    };
  await see("a mixin", () => new (mix(Person, dated))());

  const table = () => transaction(sqlite({ prepare() {}, exec() {} })).updateTable("users");
  const row = () => table().row(1).column("visits", increment(1));
  await see("a transaction", () => typeof row().getTransaction().execute);
  await see("a transaction's own error", () => row().column("name", undefined));
  await see("a transaction with no row", () => table().getTransaction());
}

chains()
  .then(promises)
  .then(others)
  .then(() => globalThis.report(seen));
