import { EventEmitter } from "node:events";
import { inspect } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { computed, reactive, shallowRef } from "vue";
import { machine, OrderError, resume, unwrap } from "../../src/index.js";
import { Order, order, table } from "./order.js";

// A step is its object, with fewer calls.

test("it is compared, printed, copied and listed as the instance is", () => {
  const step = order().add("tea");
  const plain = new Order().add("tea");
  expect(step).toBeInstanceOf(Order);
  expect(step.constructor).toBe(Order);
  expect(step).toStrictEqual(plain);
  expect(step).not.toEqual(order());
  expect({ ...step }).toStrictEqual({ ...plain });
  expect(structuredClone(unwrap(step))).toEqual(plain);
  for (const show of [JSON.stringify, inspect, String, Object.keys, Object.entries]) {
    expect(show(step)).toEqual(show(plain));
  }
  expect(["$if", "$unwrap", "then", "instance"].filter((name) => name in step)).toEqual([]);
});

test("the class's own conversions see its private members", () => {
  class Secret {
    #text = "hush";
    state = "a";
    toJSON() {
      return this.#text;
    }
    toString() {
      return this.#text;
    }
    [inspect.custom]() {
      return this.#text;
    }
    *[Symbol.iterator]() {
      yield this.#text;
    }
  }
  const step = machine(Secret, { field: "state", start: "a", states: { a: {} } })();
  const shown = [JSON.stringify(step), `${step}`, inspect(step), ...step];
  expect(shown).toEqual(['"hush"', "hush", "hush", "hush"]);
});

test("a member that the table does not name can be read, assigned and deleted", () => {
  const step = order();
  const listener = vi.fn();
  Object.assign(step, { id: 2, memo: "fragile", listener });
  expect([unwrap(step).id, step.memo]).toEqual([2, "fragile"]);
  expect(step.listener).toBe(listener);
  delete step.id;
  Object.defineProperty(step, "extra", { value: 1 });
  expect(["id" in unwrap(step), unwrap(step).extra, step.extra]).toEqual([false, 1, 1]);
});

test("a member that the table does not name gives the step for the object, so checks go on", async () => {
  const step = order();
  expect(step.touch()).toBe(step);
  expect(step.and).toBe(step);
  expect(await step.save()).toBe(step);
});

test("a member that the table does not name gives any other value as it is", async () => {
  const [ready, other] = [Promise.resolve(), new Order()];
  class Linked extends Order {
    ready = ready;
    whenReady() {
      return ready;
    }
    async parent() {
      return other;
    }
  }
  const step = resume(order, new Linked());
  expect(step.ready).toBe(ready);
  expect(step.whenReady()).toBe(ready);
  expect(await step.parent()).toBe(other);
});

test("the field cannot be changed through a step, nor a member that the state lacks", () => {
  const step = order();
  const writes = [
    () => Object.assign(step, { status: "paid" }),
    () => Object.defineProperty(step, "status", { value: "paid" }),
    () => delete step.status,
  ];
  for (const write of writes) expect(write).toThrow("Cannot assign status through a step");
  expect(() => Object.assign(step, { receipt: "" })).toThrow("Cannot assign receipt while status");
  expect([step.status, step.memo]).toEqual(["cart", "none"]);
});

test("a method stays the same function, until the instance gets another", () => {
  const step = order();
  expect(step.add).toBe(step.add);
  expect(step.touch).toBe(step.touch);
  const spy = vi.spyOn(unwrap(step), "add");
  step.add("tea");
  expect(spy).toHaveBeenCalledWith("tea");
});

test("an object with a `then` is awaited, and is still the object when a move returns it", async () => {
  class Query extends EventEmitter {
    state = "new";
    limit() {
      return this;
    }
    // biome-ignore lint/suspicious/noThenProperty: it is the case under test
    then(resolve) {
      resolve("rows");
    }
  }
  const step = machine(Query, {
    field: "state",
    start: "new",
    states: { new: { limit: "new" } },
  })();
  expect(step.limit().on("row", () => {})).toBe(step);
  expect(await step).toBe("rows");
});

test("the field may be a getter over a private one, with a numeric enum's values", () => {
  enum Colour {
    Red,
    Green,
  }
  class Light {
    #colour = Colour.Red;
    get colour() {
      return this.#colour;
    }
    go() {
      this.#colour = Colour.Green;
      return this;
    }
  }
  const states = { [Colour.Red]: { go: Colour.Green }, [Colour.Green]: {} };
  const step = machine(Light, { field: "colour", start: Colour.Red, states })().go();
  expect(step.colour).toBe(Colour.Green);
  expect(() => step.go()).toThrow("Cannot call go() while colour is 1");
});

describe("members of the object's own", () => {
  const states = { off: { turnOn: "on" }, on: { turnOff: "off", watts: "on", since: "on" } };
  const lampOf = (state) => ({
    state,
    since: 0,
    turnOn: () => lampOf("on"),
    turnOff: () => lampOf("off"),
    get watts() {
      return 60;
    },
    isSame(other) {
      return this === other;
    },
  });
  const lampWith = (lock) =>
    machine((state) => lock(lampOf(state)), { field: "state", start: "*", states });

  test.each([
    ["plain", (lamp) => lamp],
    ["frozen", Object.freeze],
    ["sealed", Object.seal],
  ])("are refused and hidden on a %s object", (_how, lock) => {
    const off = lampWith(lock)("off");
    expect(["turnOn", "turnOff", "watts"].filter((name) => name in off)).toEqual(["turnOn"]);
    expect(() => off.turnOff()).toThrow(OrderError);
    expect(() => off.watts).toThrow(OrderError);
    expect(() => ({ ...off }).turnOff()).toThrow(OrderError);
    expect(off.isSame(off)).toBe(true);
    expect(JSON.stringify(off)).toBe('{"state":"off","since":0}');
    expect(JSON.stringify(off.turnOn())).toBe('{"state":"on","since":0,"watts":60}');
  });

  test("are still checked once the step is frozen", () => {
    const off = Object.freeze(lampWith((lamp) => lamp)("off"));
    expect([off, unwrap(off)].map(Object.isFrozen)).toEqual([true, true]);
    expect(() => off.turnOff()).toThrow(OrderError);
    expect(off.turnOn().watts).toBe(60);
  });
});

test("a frozen instance of a class refuses an assignment, and a frozen step is still its class", () => {
  const step = resume(order, Object.freeze(new Order()));
  expect(() => Object.assign(step, { id: 2 })).toThrow(TypeError);
  expect(Object.freeze(step).add("tea")).toStrictEqual(new Order().add("tea"));
  expect(["add" in step, "ship" in step]).toEqual([true, false]);
  expect(inspect(step)).toBe(inspect(unwrap(step)));
});

test("an instance in Vue's reactive is watched through a step", () => {
  class Cart {
    status = "cart";
    place() {
      this.status = "due";
      return this;
    }
  }
  const cart = machine(Cart, { ...table, states: { cart: { place: "due" }, due: {} } });
  const held = shallowRef(resume(cart, reactive(new Cart())));
  const shown = computed(() => `${held.value.status} ${"place" in held.value}`);
  expect(shown.value).toBe("cart true");
  expect(held.value.place()).toBe(held.value);
  expect(shown.value).toBe("due false");
  expect(() => held.value.place()).toThrow(OrderError);
});
