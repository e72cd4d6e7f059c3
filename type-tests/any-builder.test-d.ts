import { type ChildProcess, execFile } from "node:child_process";
import { promisify } from "node:util";
import { type Becomes, type Carried, type Factory, fluent, type Next, type NextCalls, type StepAfter } from "stepchain";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";
import { Email, email, Letters, type Receipt } from "./examples.js";

// test/fluent/results.test.ts holds each kind of result against the run time.

declare const flag: boolean;
declare const texts: string[];
declare function nextCalls<Here extends Parameters<typeof anyStep>[0]>(step: Here): NextCalls<Here>;
declare const anyStep: (step: ThisParameterType<ReturnType<typeof email>["$dynamic"]>) => void;

// The class with other type arguments, which later steps use.
declare class Request<Body = undefined> {
  json(body: object): Request<object>;
  text(body: string): Omit<Request<string>, "json" | "text">;
  send(): Body;
}
const request = fluent(() => new Request(), "(json | text)? send");
expectType<undefined>(request().send());
expectType<object>(request().json({}).send());
expectType<string>(request().text("").send());
expectType<object | undefined>(request().$if(flag, (step) => step.json({})).send());
// @ts-expect-error: Property 'json' does not exist on type 'Step<"send", Request<object>,
request().json({}).json({});
declare const withJson: StepAfter<typeof request, "json">;
expectType<object>(withJson.send());

// A last call that names the class gives the instance.
declare class Config {
  protected port: number;
  set(port: number): Config;
  build(): Config;
}
const config = fluent(Config, "set+ build?");
expectType<Config>(config().set(1).build());
expectType<Config>(config().set(1).$if(flag, (step) => step.build()).$unwrap());
// @ts-expect-error: Property 'set' does not exist on type 'Step<never,
config().set(1).$if(flag, (step) => step.build()).set(2);
// @ts-expect-error: The body of $each must be able to run again
config().set(1).$each(texts, (step) => step.build());

// A parameter of type `this` takes an instance.
declare class Tally {
  merge(other: this): this;
  mergeAll(others: readonly this[], look: (self: this) => void): this;
  total(): number;
}
const tally = fluent(Tally, "(merge | mergeAll)+ total");
tally().merge(new Tally()).mergeAll([new Tally()], (self) => self.total()).total();
// @ts-expect-error: Argument of type 'string' is not assignable to parameter of type 'Tally
tally().merge("a");

// A promise keeps its own members.
class Job {
  run() {
    return promisify(execFile)("true");
  }
}
expectType<ChildProcess>(fluent(Job, "run")().run().child);

// Any number of overloads, with generic ones among them.
declare class Many {
  pick(one: 1): this;
  pick(two: 2): "two";
  pick(three: 3): this;
  pick(four: 4): this;
  pick(five: 5, more?: string): this;
  pick(six: 6, ...more: string[]): this;
  pick(seven: 7): "seven";
  pick(eight: 8): "eight";
  pick(nine: 9): "nine";
  pick(ten: 10): "ten";
  pick(eleven: 11): "eleven";
  pick(twelve: 12): "twelve";
  pick(thirteen: 13): "thirteen";
  pick<Value extends number>(other: Value): "other";
  on(event: "data", listener: (chunk: string) => void): this;
  on(event: string, listener: (...args: never[]) => void): this;
  on(event: string, listener: (...args: never[]) => void): this;
  end(): void;
}
const many = fluent(Many, "(pick | on) end");
expectType<"end">(nextCalls(many().pick(1)));
expectType<"two">(many().pick(2));
expectType<"end">(nextCalls(many().pick(6, "a", "b")));
expectType<"other">(many().pick(14));
many().on("data", (chunk) => expectType<string>(chunk)).end();

// A factory function: its arguments, its type parameters, and each overload of a constructor.
declare class Box<Item> {
  constructor(item: Item);
  constructor(item: Item, label: string);
  add(item: Item): this;
  take(): Item;
}
const box = fluent(<Item>(item: Item) => new Box(item), "add+ take");
expectType<number>(box(1).add(2).take());
// @ts-expect-error: Argument of type 'string' is not assignable to parameter of type 'number'
box(1).add("2");
// @ts-expect-error: Argument of type '"add+ tak"' is not assignable ... Unknown method 'tak'
fluent((item: number) => new Box(item), "add+ tak");
// @ts-expect-error: Argument of type 'Letters' is not assignable to parameter of type
fluent(new Letters(), "a");

// `fluent` in a generic function.
export function filled<Item>(item: Item): Item {
  return fluent(() => new Box(item), "add+ take")().add(item).take();
}
export function filledByClass<Item>(item: Item): Item {
  return fluent(Box<Item>, "add+ take")(item, "label").add(item).take();
}
export function ordered<Letter extends Letters>(Class: new () => Letter): "done" {
  // @ts-expect-error: NeedsAClassAndNotATypeParameter<Letter,
  fluent(Class, "a end");
  return fluent((): Letters => new Class(), "a end")().a().end();
}

// An immutable builder, shaped like tRPC's.
class Procedure<Context = object, Input = undefined> {
  use<Added>(_add: (context: Context) => Added): Becomes<this, Procedure<Context & Added, Input>> {
    return new Procedure();
  }
  input<Parsed>(_parse: (raw: unknown) => Parsed): Becomes<this, Procedure<Context, Parsed>> {
    return new Procedure();
  }
  async load<Loaded>(_value: Loaded): Promise<Becomes<this, Procedure<Loaded, Input>>> {
    return new Procedure();
  }
  query<Result>(run: (call: { context: Context; input: Input }) => Result) {
    return run;
  }
}
const procedure = fluent(Procedure, "(use | load)* input? query", { immutable: true });
const signedIn = procedure().use(() => ({ user: "ada" }));
signedIn.use(({ user }) => ({ size: user.length })).input(Number).query(({ context, input }) => {
  expectType<string>(context.user);
  expectType<number>(context.size);
  expectType<number>(input);
});
signedIn.query(({ input }) => expectType<undefined>(input));
signedIn.$if(flag, (step) => step.input(Number)).query(({ input }) => expectType<number | undefined>(input));
(await procedure().load(1)).query(({ context }) => expectType<number>(context));
// @ts-expect-error: Property 'size' does not exist on type 'object & { user: string; }'
signedIn.query(({ context }) => context.size);
// @ts-expect-error: Property 'input' does not exist on type 'Step<"query", Procedure<
signedIn.input(Number).input(String);
expectType<Procedure<object, number>>(new Procedure().input(Number));
// @ts-expect-error: The options must be a literal
fluent(Letters, "a", { immutable: flag });

// A loop's body may not change the type that it reads.
declare class Pipe<Value> {
  constructor(value: Value);
  map<Mapped>(change: (value: Value) => Mapped): Becomes<this, Pipe<Mapped>>;
  result(): Value;
}
const pipe = fluent(Pipe, "map* result", { immutable: true });
expectType<number>(pipe(1).$each(texts, (step) => step.map((value) => value + 1)).result());
// @ts-expect-error: The body of $each must be able to run again
pipe(1).$each(texts, (step) => step.map((value) => value.toFixed()));
expectNotAssignable<StepAfter<typeof pipe<number>, "">>(pipe(1).map(String));

// `always: "*"`, symbols and conversions.
declare class Socket {
  size: number;
  open(): this;
  close(): void;
  log(text: string): this;
  state(): string;
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
  then(onValue: (value: number) => void): void;
  toString(): string;
  [Symbol.iterator](): Iterator<string>;
}
const anyOther = fluent(Socket, "open close", { always: "*" });
expectType<"open" | "log" | "state" | "toString" | typeof Symbol.iterator>(nextCalls(anyOther()));
expectType<string>(anyOther().log("a").open().log("b").state());
expectType<string[]>([...fluent(Socket, "open", { always: [Symbol.iterator, "toString"] })()]);
// @ts-expect-error: Property 'close' does not exist on type 'Step<"open", Socket,
anyOther().log("a").close();
// @ts-expect-error: Unknown method '[symbol]'
fluent(Socket, "open", { always: [Symbol.asyncIterator] });
declare const someSymbol: symbol;
// @ts-expect-error: The options must be a literal
fluent(Socket, "open", { always: [someSymbol] });

// `then`.
expectType<number>(await fluent(Socket, "open then")().open());

// `$unwrap` is offered where the chain is whole on every path.
const letters = fluent(Letters, "a (b c)?");
expectType<Letters>(letters().a().$unwrap());
expectType<Letters>(letters().$dynamic().$unwrap());
// @ts-expect-error: Property '$unwrap' does not exist on type 'Step<"c",
letters().a().b().$unwrap();
// @ts-expect-error: Property '$unwrap' does not exist
letters().a().$if(flag, (step) => step.b()).$unwrap();

// `Factory` is what `fluent` returns, however the options are spelt.
expectType<Factory<typeof Email, "from to+ subject? send">>(email);
expectAssignable<Factory<typeof Letters, "<x>", { rules: { x: "a b" }; always: ["d"] }>>(
  fluent(Letters, "<x>", { rules: { x: "a b" }, always: ["d"] }),
);
expectAssignable<Factory<() => Letters, { start: "x"; states: { x: { a: "x" } } }>>(
  fluent(() => new Letters(), { start: "x", states: { x: { a: "x" } } }),
);
expectNotAssignable<Factory<typeof Email, "from to* subject? send">>(email);

// A wrong definition is one error. Its uses have none, under the old name or the new.
// @ts-expect-error: Unknown method 'recipient'
const renamed = fluent(Email, "from recipient+ send");
expectType<Receipt>(renamed().from("a").recipient("b").$if(flag, (step) => step.to("c")).send());
// @ts-expect-error: Unknown method 'put'
const renamedInGeneric = fluent(Box, "put+ take");
renamedInGeneric(1, "a").put(2).take();
// @ts-expect-error: Unbalanced bracket '('
const unfinished = fluent(() => new Email(), "from (to+ send");
unfinished().from("a").to("b").send();

// A method keeps its members.
declare class Logged {
  log: { (text: string): Logged; info(text: string): number };
  note: { level: number } & ((text: string) => this);
  end(): void;
}
const logged = fluent(() => new Logged(), "end", { always: "*" })();
expectType<number>(logged.log("a").log.info("b"));
expectType<number>(logged.note("a").note.level);

// A result of `never` or `any` stays as it is, and `Next` in a union or a promise is followed.
declare class Odd {
  fail(): never;
  // biome-ignore lint/suspicious/noExplicitAny: the subject
  parse(): any;
  maybe<Key>(key: Key): Next<this, { key: Key }> | undefined;
  later<Key>(key: Key): Promise<Next<this, { key: Key }>>;
  either(): Next<this> | Odd;
  key(): Carried<this, "key">;
}
const odd = fluent(Odd, "(fail | parse | maybe | later | either) key");
expectType<() => never>(odd().fail);
expectType<() => ReturnType<JSON["parse"]>>(odd().parse);
expectType<string | undefined>(odd().maybe("a" as string)?.key());
expectType<string>((await odd().later("a" as string)).key());
expectType<"key">(nextCalls(odd().either()));
