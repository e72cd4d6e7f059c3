import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { builder, OrderError } from "../../src/index.js";

const copyOf = (source) => builder().$defaults(source).build();

test("a function is called once at each build, with no argument, and not before", () => {
  const defaults = vi.fn(() => ({ tags: [] }));
  const step = builder().$defaults(defaults).name("a");
  expect(defaults).not.toHaveBeenCalled();
  expect(step.build().tags).not.toBe(step.build().tags);
  expect(defaults.mock.calls).toEqual([[], []]);
});

test("an object is read when it is given, and is never written to", () => {
  const existing = { name: "a", age: 1 };
  const step = builder().$defaults(existing);
  existing.age = 2;
  step.build().name = "c";
  expect(step.build()).toStrictEqual({ name: "a", age: 1 });
  expect(step.name("b").build()).toStrictEqual({ name: "b", age: 1 });
  expect(existing).toStrictEqual({ name: "a", age: 2 });
});

test("a setter wins, also with undefined, and can be called once", () => {
  const step = builder().email(undefined).$defaults({ name: "a", email: "e" }).name("b");
  expect(step.build()).toStrictEqual({ name: "b", email: undefined });
  expect(() => step.name("c")).toThrow(OrderError);
});

test("undefined gives nothing, and null is a value", () => {
  const step = builder()
    .$defaults({ name: "a", manager: "m" })
    .$defaults({ name: undefined, email: undefined, manager: null });
  expect(step.build()).toStrictEqual({ name: "a", manager: null });
});

test("a finishing function gets the defaults too", () => {
  const step = builder(({ host, port }) => `${host}:${port}`).$defaults({ port: 80 });
  expect(step.host("h").build()).toBe("h:80");
});

test("an instance gives its getters and methods, as its type says", () => {
  class Named {
    #name = "a";
    get name() {
      return this.#name;
    }
    greet() {
      return "overridden";
    }
  }
  class Person extends Named {
    age = 1;
    greet() {
      return `${this.name}, ${this.age}`;
    }
  }
  const built = builder().$defaults(new Person()).age(2).build();
  expect(built).toStrictEqual({ name: "a", age: 2 });
  expect(built.greet()).toBe("a, 2");
  expect(copyOf(new URL("https://example.com/a")).pathname).toBe("/a");
  expect(copyOf(new Error("failed")).message).toBe("failed");
});

test("a class that was compiled to ES5 keeps its methods out of the keys", () => {
  function Named() {
    this.name = "a";
  }
  Named.prototype.greet = function () {
    return this.name;
  };
  function Person() {
    Named.call(this);
    this.onSave = String;
  }
  Person.prototype = Object.assign(Object.create(Named.prototype), { constructor: Person });
  const built = builder().$defaults(new Person()).name("b").build();
  expect([Object.keys(built), built.greet()]).toEqual([["name", "onSave"], "b"]);
  expect(Object.keys(copyOf(Object.create({ onSave: String })))).toEqual(["onSave"]);
});

describe("the toJSON of a default", () => {
  const json = (built) => JSON.parse(JSON.stringify(built));
  const row = () => ({ name: "Ada", seen: new Date(0), hash: "secret" });
  const withFields = (Class, read) => {
    for (const name of ["name", "seen", "hash", "email"]) {
      Object.defineProperty(Class.prototype, name, {
        get() {
          return read(this)[name];
        },
      });
    }
    return new Class();
  };
  // As Mongoose and Sequelize do, it gives a copy of the values that the getters read.
  const shown = ({ hash: _, ...values }) => structuredClone(values);
  class Stored {
    values = row();
    toJSON() {
      return shown(this.values);
    }
  }
  class Private {
    #values = row();
    static read = (entity) => entity.#values;
    toJSON() {
      return shown(this.#values);
    }
  }

  test.each([withFields(Stored, ({ values }) => values), withFields(Private, Private.read)])(
    "gives the new values, and leaves out what it left out",
    (entity) => {
      const step = builder().$defaults(entity);
      expect(json(step.build())).toEqual(json(entity));
      const changed = step.name("Bob").hash("other").email("b@example.com");
      expect(json(changed.$defaults({ seen: new Date(1) }).build())).toEqual({
        name: "Bob",
        seen: new Date(1).toJSON(),
        email: "b@example.com",
      });
      expect(json(entity).name).toBe("Ada");
    },
  );

  test("decides for itself if it reads the fields", () => {
    class User {
      name = "Ada";
      hash = "secret";
      token = undefined;
      toJSON() {
        return { name: this.name.toUpperCase(), hash: "***" };
      }
    }
    const built = builder().$defaults(new User()).name("Bob").hash("other").token("t").build();
    expect(json(built)).toEqual({ name: "BOB", hash: "***" });
  });

  test("that reads the fields may give a new one the old value, or hide it", () => {
    class Price {
      amount = 10;
      get cost() {
        return undefined;
      }
      toJSON() {
        return { amount: Math.round(this.amount) };
      }
    }
    const built = builder().$defaults(new Price()).amount(10.2).cost(7).build();
    expect(json(built)).toEqual({ amount: 10 });
  });

  test("gives the new value if it is bound to the default, or reads a field and its store", () => {
    class Bound {
      name = "Ada";
      toJSON = () => ({ name: this.name });
    }
    class Virtual {
      values = row();
      toJSON() {
        return { ...this.values, initial: this.name[0] };
      }
    }
    for (const entity of [new Bound(), withFields(Virtual, ({ values }) => values)]) {
      expect(json(builder().$defaults(entity).name("Bob").build()).name).toBe("Bob");
    }
  });

  test("is an ordinary field of a plain object", () => {
    const toJSON = () => "text";
    expect(builder().$defaults({ name: "a", toJSON }).name("b").build().toJSON).toBe(toJSON);
  });
});

test("an object with another prototype gives its fields, and no member of Object", () => {
  const bare = Object.assign(Object.create(null), { a: 1 });
  for (const source of [bare, Object.create(bare), runInNewContext("({ a: 1 })")]) {
    expect(Reflect.ownKeys(copyOf(source))).toEqual(["a"]);
  }
});

test("a default named __proto__ is an ordinary field", () => {
  const built = copyOf(JSON.parse('{ "__proto__": { "admin": true } }'));
  expect(built.admin).toBeUndefined();
  expect(JSON.stringify(built)).toBe('{"__proto__":{"admin":true}}');
});

test.each([
  ["undefined", undefined],
  ["null", null],
  ["a string", "text"],
  ["an array", [{ a: 1 }]],
  ["a promise", Promise.resolve({ a: 1 })],
  ["a builder", builder().a(1)],
])("%s is refused, as the argument and as a function's result", (what, source) => {
  const message = `$defaults takes an object of fields, or a function that returns one, but got ${what}`;
  expect(() => builder().$defaults(source)).toThrow(message);
  const step = builder().$defaults(() => source);
  expect(() => step.build()).toThrow(message);
});

test("a function that throws leaves the builder usable", () => {
  const defaults = vi.fn(() => ({ a: 1 })).mockImplementationOnce(() => JSON.parse("{"));
  const step = builder().$defaults(defaults);
  expect(() => step.build()).toThrow(SyntaxError);
  expect(step.build()).toStrictEqual({ a: 1 });
});
