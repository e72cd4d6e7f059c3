import { createRequire } from "node:module";
import Bluebird from "bluebird";
import { describe, expect, test, vi } from "vitest";
import * as unchecked from "../../src/fluent/unchecked.js";
import { DefinitionError, fluent, machine, OrderError, resume, unwrap } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";
import { Order, order } from "./order.js";

describe("a call", () => {
  test("that the state does not offer is refused, and does not run", async () => {
    const declined = await order().place().pay("empty");
    const error = thrownBy(() => declined.ship());
    expect(error).toBeInstanceOf(OrderError);
    expect(error).toMatchObject({
      message: 'Cannot call ship() while status is "due": expected pay() or cancel()',
      code: "STEPCHAIN_WRONG_ORDER",
      call: "ship",
      allowed: ["pay", "cancel"],
    });
    expect(() => declined.receipt).toThrow('Cannot read receipt while status is "due": expected');
    expect(declined.status).toBe("due");

    const paid = await declined.pay("visa");
    expect(paid.receipt).toBe("for visa");
    expect(() => paid.pay()).toThrow('status is "paid": expected ship() or receipt');
    expect(() => paid.ship().ship()).toThrow('status is "shipped": expected no call');
  });

  test("goes by the field, whoever has changed it", () => {
    const step = order();
    const { ship } = step;
    expect("ship" in step).toBe(false);
    unwrap(step).status = "paid";
    expect("ship" in step).toBe(true);
    expect(ship()).toBe(step);

    unwrap(step).status = "lost";
    expect(ship).toThrow('while status is "lost": unknown state');
    expect(["ship" in step, step.id]).toEqual([false, 1]);
  });

  test("does not wait for another", async () => {
    const pay = async function () {
      await null;
      return this;
    };
    const step = resume(order, Object.assign(new Order(), { status: "due", pay }));
    const payments = [step.pay(), step.pay()];
    expect(await Promise.all(payments)).toEqual([step, step]);
  });

  test("inside the class is not checked", () => {
    class Rushed extends Order {
      place() {
        return super.place().ship().place2();
      }
      place2() {
        return super.place();
      }
    }
    expect(resume(order, new Rushed()).place().status).toBe("due");
  });

  test("gives the class the instance in place of a step of this machine, and no other", () => {
    expect(order().sameReceipt(order())).toBe(true);
    const other = machine(() => ({ at: 0 }), { field: "at", start: 0, states: { 0: {} } })();
    expect(order().add(other).items[0]).toBe(other);
  });
});

describe("a result", () => {
  /** The result of a move to "done", whose method is `act`. */
  function resultOf(act) {
    class Job {
      state = "new";
      finish() {
        this.state = "done";
        return this;
      }
    }
    Job.prototype.act = act;
    const states = { new: { act: "done" }, done: {} };
    return machine(Job, { field: "state", start: "new", states })().act();
  }
  const isStep = (value) => unwrap(value) !== value && value.state === "done";

  test.each([
    ["the object", (job) => job.finish()],
    ["a new instance", (job) => new job.constructor().finish()],
    ["one of a subclass", (job) => new (class extends job.constructor {})().finish()],
    ["a promise", (job) => Promise.resolve(job.finish())],
    ["a Bluebird promise", (job) => Bluebird.delay(1).then(() => job.finish())],
    // biome-ignore lint/suspicious/noThenProperty: it is the case under test
    ["a bare thenable", (job) => ({ then: (resolve) => void resolve(job.finish()) })],
  ])("that is %s comes as a step", async (_what, give) => {
    const result = resultOf(function () {
      return give(this);
    });
    expect(isStep(await result)).toBe(true);
  });

  test.each([[undefined], [null], ["done"], [{ state: "other" }], [[]], [new Order()]])(
    "%o comes as it is, and the state is not checked",
    async (value) => {
      expect(resultOf(() => value)).toBe(value);
      expect(await resultOf(async () => value)).toBe(value);
    },
  );

  test("in a state that the move does not lead to is an error", async () => {
    const message = 'After act(), state is "new": expected done';
    const error = thrownBy(() =>
      resultOf(function () {
        return this;
      }),
    );
    expect(error).toEqual(new DefinitionError(message));
    const later = resultOf(async function () {
      return this;
    });
    await expect(later).rejects.toThrow(message);
    for (const Kind of [Promise, Bluebird]) {
      const promised = resultOf(function () {
        return Kind.resolve(this);
      });
      await expect((async () => await promised)()).rejects.toThrow(message);
    }
  });

  test("that rejects does so with the class's error, and the step goes on", async () => {
    const due = order().place();
    await expect(due.pay("stolen")).rejects.toThrow("No");
    expect((await due.pay("visa")).status).toBe("paid");
  });

  test("that is a promise keeps its members, and gets no handler before the caller's", () => {
    const then = vi.fn();
    expect(resultOf(() => ({ then, pid: 7 })).pid).toBe(7);
    expect(then).not.toHaveBeenCalled();
    expect(resultOf(() => Bluebird.resolve()).then(() => {})).toBeInstanceOf(Bluebird);
  });

  test("of a getter is treated as a method's", () => {
    const make = (state) => ({
      state,
      get next() {
        return make(state + 1);
      },
    });
    const states = { 0: { next: 1 }, 1: { next: 0 } };
    const first = machine(make, { field: "state", start: 0, states })(0);
    expect([first.next.state, first.state]).toEqual([1, 0]);
    expect(() => first.next.next).toThrow("After next, state is 2: expected 0");
  });
});

test("the factory takes the class's arguments, and checks the start", () => {
  expect(order(7).id).toBe(7);
  const states = { a: {}, b: {}, c: {} };
  const from = (start) => machine((at) => ({ at }), { field: "at", start, states });
  expect([from(["a", "b"])("b").at, from("*")("c").at]).toEqual(["b", "c"]);
  expect(() => from(["a", "b"])("c")).toThrow('At the start, at is "c": expected a or b');
});

describe("resume", () => {
  const stored = (status) => Object.assign(new Order(), { status });

  test("takes an instance, or a step, in the state that it has", () => {
    const row = stored("paid");
    expect(unwrap(resume(order, row))).toBe(row);
    expect(unwrap(resume(order, resume(order, row)).ship())).toBe(row);
  });

  test("puts another machine's step under this table alone", () => {
    const states = { cart: { ship: "shipped" }, shipped: {} };
    const express = machine(Order, { field: "status", start: "cart", states });
    expect(resume(express, order()).ship().status).toBe("shipped");
  });

  test.each([
    [stored("refunded"), 'In resume(), status is "refunded": expected cart or due or paid or'],
    [stored("toString"), 'status is "toString"'],
    [stored(null), "The field 'status' must be a string or a number, not null"],
    [{ id: 1, status: "due" }, "resume needs an instance, but got an object with no 'add'"],
    [Promise.resolve(), "resume needs an instance, but got an object with no 'status'"],
    [undefined, "resume needs an instance, but got undefined"],
  ])("refuses %o", (object, message) => {
    expect(thrownBy(() => resume(order, object))).toBeInstanceOf(TypeError);
    expect(() => resume(order, object)).toThrow(message);
  });

  test("refuses anything but a machine's factory", () => {
    for (const wrong of [undefined, Order, order(), fluent(Order, "add")]) {
      expect(() => resume(wrong, new Order())).toThrow("takes the factory that machine returned");
    }
  });
});

test("another copy of the package can resume and unwrap a step", () => {
  const other = createRequire(import.meta.url)("stepchain");
  const row = new Order();
  const step = other.resume(order, resume(order, row));
  expect(() => step.ship()).toThrow(other.OrderError);
  for (const copy of [other, unchecked, { unwrap }]) expect(copy.unwrap(step)).toBe(row);
});
