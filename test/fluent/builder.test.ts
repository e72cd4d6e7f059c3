import { describe, expect, test } from "vitest";
import { fluent, isNonEmpty, OrderError } from "../../src/index.js";
import { classWith, thrownBy } from "../support/chains.js";

class Message {
  #calls = [];
  visible = true;
  constructor(...calls) {
    this.#calls = calls;
  }
  record(call) {
    this.#calls.push(call);
    return this;
  }
  from(address) {
    return this.record(`from ${address}`);
  }
  get calls() {
    return this.#calls;
  }
}

class Email extends Message {
  to(...addresses) {
    return this.record(`to ${addresses}`);
  }
  subject(text) {
    if (!text) throw new RangeError("no subject");
    return this.record(`subject ${text}`);
  }
  send() {
    return this.from("itself").calls;
  }
  count() {
    return this.calls.length;
  }
  clone() {
    return new Email(...this.calls);
  }
}

const email = fluent(Email, "from to+ subject? send", { always: ["count"] });
const addressed = () => email().from("a").to("b");

describe("a chain", () => {
  test("runs inherited methods, #private fields and the class's own unchecked calls", () => {
    expect(email("new").from("a").to("b", "c").send()).toEqual([
      "new",
      "from a",
      "to b,c",
      "from itself",
    ]);
  });

  test("is one object throughout", () => {
    const builder = email();
    expect(builder.from("a")).toBe(builder);
    expect(
      builder
        .to("b")
        .$if(true, (step) => step.to("c"))
        .$dynamic(),
    ).toBe(builder);
  });

  test("hides the members that the order does not name", () => {
    const builder = email();
    expect(["record", "visible", "calls", "clone"].filter((name) => name in builder)).toEqual([]);
    expect(JSON.stringify(builder)).not.toContain("visible");
  });

  test("leaves the class as it was", () => {
    const Frozen = classWith(["a", "b"]);
    fluent(Object.freeze(Frozen), "a b")().a();
    expect(Reflect.ownKeys(Frozen.prototype)).toEqual(["constructor", "clone", "a", "b"]);
    expect(new Frozen().b().b()).toBeInstanceOf(Frozen);
  });

  test("stays where it was when a method throws", () => {
    const builder = addressed();
    expect(() => builder.subject("")).toThrow(RangeError);
    expect(builder.to("c").subject("d").count()).toBe(4);
  });

  test("takes an `always` method at every step without moving", () => {
    const builder = email();
    expect([builder.count(), builder.from("a").count()]).toEqual([0, 1]);
    builder.to("b").send();
    expect(builder.count()).toBe(3);
  });
});

describe("a wrong order", () => {
  test("names the call and what was allowed, and runs nothing", () => {
    const builder = addressed();
    const error = thrownBy(() => builder.from("c"));
    expect(error).toBeInstanceOf(OrderError);
    expect(error).toMatchObject({
      name: "OrderError",
      code: "STEPCHAIN_WRONG_ORDER",
      call: "from",
      allowed: ["to", "subject", "send", "count"],
      message: "Cannot call from() here: expected to() or subject() or send() or count()",
    });
    expect(builder.send()).toEqual(["from a", "to b", "from itself"]);
  });

  test("is caught when two chains grow from one base", () => {
    const base = addressed();
    base.send();
    expect(() => base.to("c")).toThrow(/the chain has finished.*\$fork\(\)/);
  });

  test("advises $fork() only to a class that can be forked", () => {
    const step = fluent(Message, "from")().from("a");
    expect(() => step.from("b")).toThrow(/has finished. For a second chain, start a new builder$/);
  });

  test.each([
    ["$dynamic", (step) => step.$dynamic().subject("a").subject("b")],
    ["$if", (step) => step.$if(true, (inner) => inner.subject("a")).subject("b")],
    ["$each", (step) => step.$each(["a", "b"], (inner, text) => inner.subject(text))],
    ["$fork", (step) => step.subject("a").$fork().subject("b")],
  ])("cannot run a once-only call twice through %s", (_, misuse) => {
    expect(thrownBy(() => misuse(addressed()))).toMatchObject({
      call: "subject",
      allowed: ["send", "count"],
    });
  });

  test("cannot run a once-only call twice from inside its own callback", () => {
    class Once {
      once(callback) {
        callback();
        return this;
      }
    }
    const builder = fluent(Once, "once")();
    expect(() => builder.once(() => builder.once(() => {}))).toThrow("the chain has finished");
  });
});

describe("the helpers", () => {
  test("$if runs its branch only for a truthy condition", () => {
    const titled = (text) =>
      addressed()
        .$if(text, (step) => step.subject(text))
        .count();
    expect([titled("a"), titled(""), titled(undefined)]).toEqual([3, 2, 2]);
  });

  test("$ifDefined runs its branch for any value but null and undefined", () => {
    const sent = (value) =>
      addressed()
        .$ifDefined(value, (step, address) => step.to(address))
        .send()[2];
    expect([0, "", false, null, undefined].map(sent)).toEqual([
      "to 0",
      "to ",
      "to false",
      "from itself",
      "from itself",
    ]);
    expect(() => addressed().$ifDefined(1, (step) => step.send())).toThrow(
      "The callback of $ifDefined must return the step",
    );
  });

  test("$each takes any iterable, and counts", () => {
    const builder = email()
      .from("a")
      .$each(new Set("xy"), (step, name, index) => step.to(name, index));
    expect(builder.send()).toEqual(["from a", "to x,0", "to y,1", "from itself"]);
    expect(() =>
      email()
        .from("a")
        .$each([], (step) => step.to("b"))
        .send(),
    ).toThrow("expected to()");
    expect([isNonEmpty([]), isNonEmpty([undefined])]).toEqual([false, true]);
  });

  test.each([
    ["a finished value", (step) => step.send()],
    ["a promise", async (step) => step],
    ["a fork", (step) => step.$fork().to("lost")],
  ])("a callback that returns %s is refused", (_, callback) => {
    expect(() => addressed().$if(true, callback)).toThrow(
      "The callback of $if must return the step",
    );
    expect(() => addressed().$each([1], callback)).toThrow(
      "The callback of $each must return the step",
    );
  });

  test("$fork gives an independent builder at the same step", () => {
    const base = addressed();
    expect(base.$fork().subject("x").send()).toEqual([
      "from a",
      "to b",
      "subject x",
      "from itself",
    ]);
    expect(base.to("c").send()).toEqual(["from a", "to b", "to c", "from itself"]);
  });

  test.each([
    ["is missing", undefined],
    [
      "returns the same instance",
      function () {
        return this;
      },
    ],
    ["returns something else", () => ({})],
  ])("$fork is refused when clone() %s", (_, clone) => {
    const Plain = classWith(["a"]);
    Plain.prototype.clone = clone;
    expect(() => fluent(Plain, "a")().$fork()).toThrow(
      "needs a clone() method that returns a new instance",
    );
  });
});
