// For each row of the tables in docs/errors.md: mistakes that lead a reader to it, what each says,
// and the same code once the advice of the message, or of the row's section, has been followed.

export const library = `
import { builder, type Carried, fluent, type Next, type StepAfter, unwrap, type Whole, type WithClass } from "stepchain";
import { fluent as unchecked } from "stepchain/unchecked";
import { type Driver, sqlite, transaction } from "stepchain/transaction";
import { type Case, sqlCase } from "../../docs/examples/sql-case.js";
class Email {
  lines: string[] = [];
  from(line: string) { this.lines.push(line); return this; }
  to(line: string) { this.lines.push(line); return this; }
  subject(line: string) { this.lines.push(line); return this; }
  async attach(line: string) { this.lines.push(line); return this; }
  send() { return this.lines.join(); }
}
class Copyable extends Email {
  clone() { return Object.assign(new Copyable(), { lines: [...this.lines] }); }
}
class Connection<Secure extends boolean> {
  constructor(private secure: Secure) {}
  cert(this: Connection<true>) { return this; }
  login(): Next<this, { isIn: true }> { return this; }
  admin(this: Carried<this, "isIn", false> extends true ? unknown : "call login() first") {}
  async query() { return "rows"; }
  close() { return "closed"; }
}
interface User { name: string; age: number }
const order = "from to+ subject? attach* send";
const email = fluent(Email, order);
const copyable = fluent(Copyable, order);
const draft = fluent(Email, "from to+");
const twice = fluent(Email, "to{2} send");
const connection = fluent(Connection, "(cert | login | admin)*");
const user = builder<User>();
const addressed = () => email().from("a").to("b");
const deliver = (step: StepAfter<typeof email, "from to">) => step.send();
const sendDraft = (write: (start: ReturnType<typeof draft>) => Whole<Email>) => unwrap(write(draft())).send();
const count = (plain: Email) => plain.lines.length;
const js = (value: unknown): any => value;
const flag = Boolean(1);
const list = ["x", "y"];
`;

const sixteenWays = `class Letters { a() { return this; } b() { return this; } c() { return this; }
  d() { return this; } e() { return this; } }
  const step = fluent(Letters, "a{2} & b{2} & c{2} & d{2} & e{2}")()${[..."abcd"].map((name) => `.$if(flag, (step) => step.${name}())`).join("")};`;

// Each is [mistake, what it says, mended]. With a fourth item, the message must not hold that.
// biome-ignore format: a table
export const compileErrors = {
  "`Property '…' does not exist on type 'Step<…>'`": [
    ['email().from("a").send();', "Property 'send' does not exist on type 'Step<\"to\"", 'email().from("a").to("b").send();'],
    ['addressed().subject("s").to("c");', "Property 'to' does not exist on type 'Step<", 'addressed().to("c").subject("s");'],
    ['const one = email().from("a"); one.to("b"); one.send();', "Property 'send' does not exist", 'const one = email().from("a"); const two = one.to("b"); two.send();'],
  ],
  "the same, after `$each` or a loop": [
    ['email().from("a").$each(list, (step, one) => step.to(one)).send();', "Property 'send' does not exist on type 'Step<", 'email().from("a").to("b").$each(list, (step, one) => step.to(one)).send();'],
    ['let step = email().from("a"); for (const one of list) step = step.to(one); step.send();', "Property 'send' does not exist on type 'Step<", 'let step = addressed(); for (const one of list) step = step.to(one); step.send();'],
  ],
  "the same, after `$if`": [
    ['email().from("a").$if(flag, (step) => step.to("b")).send();', "Property 'send' does not exist on type 'Step<", 'const step = email().from("a"); (flag ? step.to("b") : step.to("c")).send();'],
    ['addressed().$if(flag, (step) => step.subject("s")).to("c");', "Property 'to' does not exist on type 'Step<", 'addressed().to("c").$if(flag, (step) => step.subject("s"));'],
  ],
  "the same, for `$unwrap`": [
    ['draft().from("a").$unwrap();', "Property '$unwrap' does not exist on type 'Step<", 'draft().from("a").to("b").$unwrap();'],
  ],
  "the same, on `'() => Step<…>'`": [
    ['email.from("a");', "does not exist on type '() => Step<", 'email().from("a");'],
  ],
  "the same, on `'Promise<Step<…>>'`": [
    ['addressed().attach("f").send();', "does not exist on type 'Promise<Step<", '(await addressed().attach("f")).send();'],
  ],
  "`Type 'Step<…>' is not assignable to type 'Step<…>'`": [
    ['let step = addressed(); if (flag) step = step.subject("s");', "for a sync if, use $if", 'addressed().$if(flag, (step) => step.subject("s")).send();'],
    ['let step = addressed(); if (flag) step = await step.attach("f");', "or declare the type with StepAfter", 'let step: StepAfter<typeof email, "from to attach"> = addressed(); if (flag) step = await step.attach("f");'],
    ['let step = addressed(); if (flag) step = await step.attach("f");', "too late", 'const step = addressed(); (flag ? await step.attach("f") : step).send();'],
    ['let step = addressed(); for (const one of list) step = await step.attach(one);', "or declare the type with StepAfter", 'let step: StepAfter<typeof email, "from to attach"> = addressed(); for (const one of list) step = await step.attach(one);'],
    ['const step: StepAfter<typeof email, "from to"> = email().from("a");', "a call is missing: make it first", 'const step: StepAfter<typeof email, "from to"> = email().from("a").to("b");', "$if"],
    ['let step = sqlCase().when("a").then("x"); for (const one of list) step = step.when("b").then(one);', "Type 'Step< ... is not assignable to type 'Step<", 'let step: WithClass<StepAfter<typeof sqlCase, "when then">, Case<string>> = sqlCase().when("a").then("x"); for (const one of list) step = step.when("b").then(one);', "StepAfter"],
  ],
  "`Argument of type 'Step<…>' is not assignable to parameter of type 'Step<…>'`": [
    ['deliver(email().from("a"));', "a call is missing: make it first", 'deliver(email().from("a").to("b"));', "$if"],
    ['deliver(email().from("a").$if(flag, (step) => step.to("b")));', "a call is missing: make it first", 'deliver(email().from("a").$if(flag, (step) => step.to("b")).to("c"));', "$if"],
    ['deliver(addressed().subject("s"));', "too late ... declare the type with StepAfter", '((step: StepAfter<typeof email, "from to subject">) => step.send())(addressed().subject("s"));'],
    ['deliver(draft().from("a").to("b"));', "these are steps of two different builders", 'const add = <Then>(step: { to(line: string): Then }) => step.to("c"); add(draft().from("a")); add(addressed());', "$if"],
    ['((step: StepAfter<typeof twice, "to">) => step)(twice());', "later calls: a call is missing", '((step: StepAfter<typeof twice, "to">) => step)(twice().to("a"));', "$if"],
  ],
  "the same, with a class as the parameter's type": [
    ['count(draft().from("a").to("b"));', "is not assignable to parameter of type 'Email'", 'count(draft().from("a").to("b").$unwrap());'],
  ],
  "`an unfinished chain has no $unwrap`, `Whole<…>`": [
    ['sendDraft((start) => start.from("a"));', "Property '$unwrap' is missing ... an unfinished chain", 'sendDraft((start) => start.from("a").to("b"));', "$each"],
    ['unwrap(draft().from("a"));', "Property '$unwrap' is missing ... an unfinished chain", 'unwrap(draft().from("a").to("b"));', "$each"],
    ['sendDraft((start) => { start.from("a").to("b"); });', "Type 'void' is not assignable to type 'Whole<Email>'", 'sendDraft((start) => { return start.from("a").to("b"); });'],
  ],
  "`The callback …`, `The body of $each …`": [
    ['addressed().$if(flag, (step) => { step.subject("s"); });', "The callback must return the step that it reached", 'addressed().$if(flag, (step) => { return step.subject("s"); });'],
    ['addressed().$if(flag, (step) => step.send());', "The callback must return the step that it reached", 'addressed().$if(flag, (step) => step).send();'],
    ['addressed().$if(flag, (step) => step.attach("f"));', "The callback cannot be async: await the call outside it", '(flag ? await addressed().attach("f") : addressed()).send();'],
    ['addressed().$if(flag, () => draft().from("a"));', "The callback must return a step of the same chain", 'addressed().$if(flag, (step) => step.to("a"));'],
    ['addressed().$if(flag, (step: any) => step.subject("s")).send();', "The callback must return a step, not 'any'", 'addressed().$if(flag, (step) => step.subject("s")).send();'],
    ['addressed().$each(list, (step, one) => step.subject(one));', "The body of $each must be able to run again", 'addressed().$each(list, (step, one) => step.to(one)).subject("s");'],
    ['sqlCase().when("a").then("x").$each(list, (step) => step.when("b").then(1));', "The body of $each must be able to run again", 'sqlCase().when("a").then("x").$each(list, (step: WithClass<StepAfter<typeof sqlCase, "when then">, Case<string | number>>) => step.when("b").then(1));'],
    ['addressed().$each(list, (step: ReturnType<typeof email>) => step);', "The body of $each is declared to take another step", 'addressed().$each(list, (step) => step);'],
  ],
  "`The 'this' context of type 'Step<…>'`": [
    ["connection(false).cert();", "The 'this' context of type 'Step< ... 'Connection<true>'", "connection(true).cert();"],
    ["connection(true).admin();", "The 'this' context of type 'Step< ... call login() first", "connection(true).login().admin();"],
  ],
  "`MissingFields<…>`, `ObjectBuilder<…>`": [
    ['user.name("a").build();', 'MissingFields<"age">', 'user.name("a").age(1).build();'],
    ['user.name("a").$if(flag, (step) => step.age(1)).build();', 'MissingFields<"age">', 'user.$defaults({ age: 0 }).name("a").$if(flag, (step) => step.age(1)).build();'],
    ['user.name("a").name("b");', "Property 'name' does not exist on type 'ObjectBuilder<", 'user.$defaults({ name: "a" }).name("b");'],
    ['const ada: User = user.name("a").age(1);', "Type 'ObjectBuilder< ... type 'User'", 'const ada: User = user.name("a").age(1).build();'],
    ['const ada: User = user.$defaults({ age: 0 }).name("a");', "'ObjectBuilder< ... type 'User'", 'const ada: User = user.$defaults({ age: 0 }).name("a").build();'],
  ],
  "`Too many conditions are open at once`, `needs-typescript-5.4-or-later`": [
    [`${sixteenWays} step.$if(flag, (step) => step.e());`, "Too many conditions are open at once ... Use $dynamic()", `${sixteenWays} step.$dynamic().$if(flag, (step) => step.e());`],
  ],
};

const database = `const { default: Database } = await import("better-sqlite3" as string);
  const db = new Database(":memory:");
  db.exec("create table users (id integer primary key, name text); insert into users values (1, 'a')");
  const row = (id: number) => transaction(sqlite(db) as Driver).updateTable("users").row(id);`;

// Each of these mistakes compiles. Its mended code must return something.
// biome-ignore format: a table
export const thrownErrors = {
  "`Cannot call …() here: expected …`, `Cannot read … here`": [
    ['email().from("a").$dynamic().send();', "Cannot call send() here: expected to()", 'return email().from("a").$dynamic().to("b").send();'],
    ['js(fluent(Email, "from lines", { properties: ["lines"] })()).lines;', "Cannot read lines here: expected from()", 'return fluent(Email, "from lines", { properties: ["lines"] })().from("a").lines;'],
  ],
  "`the chain has finished`, `$fork() needs a clone() method`": [
    ['const step = copyable().from("a").to("b"); step.send(); step.send();', "the chain has finished ... use $fork()", 'const step = copyable().from("a").to("b"); step.$fork().send(); return step.$fork().send();'],
    ["const step = addressed(); step.send(); step.send();", "the chain has finished. For a second chain, start a new builder", "addressed().send(); return addressed().send();", "$fork"],
    ["js(addressed()).$fork();", "$fork() needs a clone() method", 'return copyable().from("a").to("b").$fork().send();'],
  ],
  "`the previous call is still pending`, `… is not a function`": [
    ['js(addressed()).attach("f").send();', "send is not a function", 'return (await addressed().attach("f")).send();'],
    ['const step = fluent(Connection, "query+ close")(true).$dynamic(); step.query(); step.close();', "Cannot call close() here: the previous call is still pending", 'const step = fluent(Connection, "query+ close")(true).$dynamic(); await step.query(); return step.close();'],
  ],
  "`Cannot call $unwrap() here`, `unwrap needs a chain`": [
    ['sendDraft((start) => js(start).from("a"));', "Cannot call $unwrap() here: expected to()", 'return sendDraft((start) => js(start).from("a").to("b"));'],
    ['sendDraft(js((start: any) => { start.from("a").to("b"); }));', "unwrap needs a chain, but got undefined ... return it", 'return sendDraft(js((start: any) => { return start.from("a").to("b"); }));'],
  ],
  "`must return the step that it reached`, `must return this`": [
    ["addressed().$if(flag, addressed);", "must return the step that it reached", "return addressed().$if(flag, (step) => step).send();"],
    ['js(unchecked(Email, order)()).$if(flag, () => 1);', "must return this", 'return unchecked(Email, order)().from("a").$if(flag, (step) => step);'],
  ],
  "`was detached from its step`": [
    ["list.forEach(addressed().to);", "to() was detached from its step", "const step = addressed(); list.forEach((one) => step.to(one)); return step.send();"],
  ],
  "`each field is set once`, `The branch of $if …`, `$defaults takes …`, `Cannot change …`": [
    ['js(user).name("a").name("b");', "Cannot call name() again: each field is set once", 'return user.$defaults({ name: "a" }).name("b").age(1).build();'],
    ['js(user).$if(flag, (step: any) => { step.name("a"); });', "The branch of $if must return the chain", 'return js(user).$if(flag, (step: any) => { return step.name("a"); }).build();'],
    ["js(user).$defaults(undefined);", "$defaults takes an object of fields", 'return user.$defaults(() => ({ name: "a", age: 1 })).build();'],
    ['js(user).name = "a";', "Cannot change name on a builder: call its setter instead", 'return user.name("a").age(1).build();'],
  ],
  "a `TransactionError`": [
    [`${database} await row(2).column("name", "b").getTransaction().execute();`, "TransactionError", `${database} return row(1).column("name", "b").getTransaction().execute();`],
  ],
  "nothing, but the chain has no effect": [
    ["addressed();", "no error", "return addressed().send();"],
  ],
};
