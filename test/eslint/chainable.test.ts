import { testSnippets } from "./support/snippets.js";

/** A class with the given members and `end()`, under an order. Marks a report if given its id. */
const ordered = (members, order = "set+ end", { id, options = "", parameters = "" } = {}) => {
  const call = `fluent(Form, "${order}"${options && `, ${options}`})`;
  return `class Form${parameters} extends Base { ${members} end() {} } ${id ? `«${id}|${call}»` : call};`;
};
const lost = (id, members, order, settings) => ordered(members, order, { ...settings, id });
const immutable = "{ immutable: true }";
const parameters = "<Body = undefined>";

testSnippets("chainable", {
  prelude: `import { createHash } from "node:crypto";
    import { EventEmitter } from "node:events";
    import { SignJWT } from "jose";
    import * as stepchain from "stepchain";
    import { type Becomes, fluent, fluent as define, type Next } from "stepchain";
    import { fluent as unchecked } from "stepchain/unchecked";
    class Base { id = 1; }
    type Row = { age: number };
    type Onward<This> = Next<This>;
    interface Options { id: number }
    interface Ending { end(): void }`,
  right: [
    ordered("set() { return this; }"),
    ordered("set(): Form { return new Form(); }"),
    ordered("async set() { return this; }"),
    ordered("set(): PromiseLike<this> { return Promise.resolve(this); }"),
    ordered("set(): this | undefined { return this; }"),
    ordered("set(): Omit<this, 'id'> { return this; }"),
    ordered("set(): Ending & Base { return this; }"),
    ordered("set() { return this; } watch(): Ending { return { end() {} }; }", "set watch* end"),
    ordered(
      "set() { return this; } get(): URLSearchParams { return new URLSearchParams(); }",
      "set get*",
    ),
    ordered("set(other: Form): Form { return other; }", undefined, { options: immutable }),
    ordered("set() { return this; } pipe<To>(to: To): To { return to; }", "set pipe"),
    ordered("set(this: Form) { return this; }"),
    ordered(
      "set<Key>(this: [this] extends [Base] ? unknown : 'no', _: Key): Next<this> { throw 0; }",
    ),
    ordered("set() { return this; } then(done: () => void) { done(); }", "set then end"),
    ordered("get set() { return this; } get size() { return this.id; }", undefined, {
      options: "{ always: '*', properties: ['set', 'size', 'id'] }",
    }),
    ordered("set = () => this;"),
    ordered("set() { return Object.assign(Promise.resolve(this), { tag: 1 }); }"),
    ordered(
      "set(): number; set(age: number): this; set(age?: number): this | number { return age ? this : 1; }",
    ),
    ordered("set<Key extends keyof Row>(_: Key): Next<this> { return this; }"),
    ordered("set<Key>(_: Key): Onward<this> { return this; }"),
    ordered("async set<Key>(_: Key): Promise<Next<this>> { return this; }"),
    ordered("body?: Body; set(): Form<string> { return new Form(); }", undefined, { parameters }),
    ordered(
      "body?: Body; set<New>(_: New): Becomes<this, Form<New>> { return new Form<New>(); }",
      undefined,
      {
        parameters,
        options: immutable,
      },
    ),
    ordered("set() { return this; } read<Value>(): Value[] { return []; }", "set read* end"),
    ordered("set() { return this; } build(): Form { return new Form(); }", "set build"),
    ordered("set() { return this; } build() { return this; }", "set build"),
    ordered("set() { return this; } size() { return 1; }", undefined, {
      options: "{ always: ['size'] }",
    }),
    ordered("build(): Options { return { ...this }; }", "build"),
    ordered("build(): Options { return this; }", "build", { options: immutable }),
    ordered("set(): this & { isSet: true } { throw 0; }"),
    ordered("set<Type>(): Becomes<this, this & { type: Type }> { throw 0; }"),
    ordered("set(_: (inner: this) => void): Next<this> { return this; }"),
    ordered("set(_: (inner: Next<this>) => void): this { return this; }"),
    `class Form extends EventEmitter { end() {} } fluent(Form, "end", { always: "*" });`,
    `fluent(SignJWT, "(setProtectedHeader & setExpirationTime) sign", { always: "*" });`,
    `fluent((name: string) => createHash(name), "update+ digest");`,
    `const fluent = (..._: unknown[]) => 1; class Form { set() {} end() {} } fluent(Form, "set end");`,
  ],
  wrong: [
    lost("genericThis", "set<Key extends keyof Row>(_: Key, __: Row[Key]) { return this; }"),
    lost("genericThis", "set<Key>(_: Key): Form { return this; }"),
    lost("genericThis", "async set<Key>(_: Key): Promise<this> { return this; }"),
    lost("genericThis", "set(): this; set<Key>(key: Key): this; set() { return this; }"),
    lost("genericThis", "tag<Key>(_: Key) { return this; }", "end", {
      options: "{ always: ['tag'] }",
    }),
    lost("genericThis", "tag<Key>(_: Key) { return this; }", "end", { options: "{ always: '*' }" }),
    lost("genericClass", "body?: Body; set<New>(_: New) { return new Form<New>(); }", undefined, {
      parameters,
      options: immutable,
    }),
    lost("noStep", "set() {}"),
    lost("noStep", "async set() {}"),
    lost("noStep", "set(): any { return this; }"),
    lost("noStep", "set(): unknown { return this; }"),
    lost("noStep", "set() { return ''; }", "set? end"),
    lost("noStep", "set(): Base { return this; }"),
    lost("noStep", "set(): Omit<this, 'set' | 'end'> { return this; }"),
    lost("hiddenThis", "set(): unknown { return this; }", "set* end"),
    lost("lastByName", "build(): Form { return this; }", "build"),
    lost("lastAsData", "build(): Options { return this; }", "build"),
    lost("lastAsData", "async build(): Promise<Readonly<Options>> { return this; }", "build"),
    lost("lastAsData", "build(): Options { return this; }", "build", {
      options: "{ always: '*' }",
    }),
    lost("hiddenThis", "build(): unknown { return this; }", "build"),
    lost("genericAddition", "set<Type>(): this & { type: Type } { throw 0; }"),
    lost("moreThanStep", "set(): Next<this> & { size: number } { throw 0; }"),
    ...["Next<this>", "this"].map((step) =>
      lost("moreThanStep", `get set(): ${step} & (() => ${step}) { throw 0; }`, undefined, {
        options: "{ properties: ['set'] }",
      }),
    ),
    lost("nextInCallback", "set(_: (inner: Next<this>) => void): Next<this> { return this; }"),
    lost("nextInCallback", "set(_?: (inner: Onward<this>) => void) { return 1; }", "set"),
    lost("nextInCallback", "set(..._: ((inner: Next<this>) => void)[]) { return 1; }", "set"),
    lost(
      "nextInCallback",
      "set(_: Record<'use', (inner: Next<this>) => void>) { return 1; }",
      "set",
    ),
    lost("lastIsNew", "build(): this { return new Form() as this; }", "build"),
    lost("noStep", "set(): Ending { return this; }"),
    lost("noStep", "get set() { return 1; }", undefined, { options: "{ properties: ['set'] }" }),
    lost("hiddenThis", "watch(): Ending { return this; }", "watch* end"),
    lost("hiddenThis", "tap(): unknown { return this; }", "end", {
      options: "{ always: ['tap'] }",
    }),
    lost("lastByName", "build(): Becomes<this, Form> { return this; }", "build"),
    lost("notTheBuilder", "set(): Ending & Base { return { id: 1, end() {} }; }"),
    lost("notTheBuilder", "set(other: Form): Form { return other; }"),
    `class Twin { id = 1; set(): Twin { return this; } end() {} }
     ${lost("notTheBuilder", "set(): Form { return new Twin(); }")}`,
    lost("genericThis", "then<Key>(_: Key) { return this; }", "then end"),
    lost("genericGuard", "run<Value>(this: Form, value: Value) { return value; }", "run"),
    lost(
      "genericErased",
      "body?: Body; set<Key extends string, Value>(_: Key, __: Value) { return new Form<Body & Record<Key, Value>>(); }",
      undefined,
      { parameters: "<Body = object>" },
    ),
    `class Form { set() {} end() {} }
     «noStep|define(Form, "set end")»;
     «noStep|stepchain.fluent(() => new Form(), { start: "a", states: { a: { set: "b" }, b: { end: "c" }, c: {} } })»;
     «noStep|unchecked(Form, "<all>", { rules: { all: "set end" } })»;`,
  ],
});
