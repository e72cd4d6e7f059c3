import { type Accepts, fluent, type NextCalls, type StepAfter } from "stepchain";
import { expectType } from "tsd";
import { email, Letters, query, type Receipt } from "./examples.js";

// A step has only the calls that may come next.
const addressed = email().from("a").to("b");
expectType<Receipt>(addressed.to("c").subject("d", true).send());
declare const next: NextCalls<typeof addressed>;
expectType<"to" | "subject" | "send">(next);
declare const members: keyof typeof addressed;
expectType<"to" | "subject" | "send" | "$if" | "$ifDefined" | "$each" | "$dynamic">(members);
// @ts-expect-error: Property 'send' does not exist on type 'Step<"to", Email, "to+, subject?, send", "from to+ subject? send", {}>'
email().from("a").send();
// @ts-expect-error: Property 'subject' does not exist on type 'Step<"send",
addressed.subject("a").subject("b");
// @ts-expect-error: Property 'unnamed' does not exist
addressed.unnamed();
// @ts-expect-error: Property 'size' does not exist
addressed.size;

// Arguments stay typed, the constructor's too.
// @ts-expect-error: Argument of type 'number' is not assignable to parameter of type 'string'
email().from(1);
query("users", "public");
// @ts-expect-error: Expected 1-2 arguments, but got 0
query();

// What a method returns.
declare class Base {
  inherited(): this;
}
declare class Results extends Base {
  byName(): Results;
  later(): Promise<this>;
  maybe(): this | undefined;
  value(): Promise<number>;
  generic<Value>(value: Value): Value[];
  unknown(): unknown;
  stop(): never;
  end(): void;
}
const results = fluent(
  Results,
  "(inherited | byName | later | maybe | value | generic | unknown | stop) end",
);
type Ending = StepAfter<typeof results, "later">;
expectType<Ending>(results().inherited());
expectType<Ending>(results().byName());
expectType<Promise<Ending>>(results().later());
expectType<Ending | undefined>(results().maybe());
expectType<Promise<number>>(results().value());
expectType<string[]>(results().generic("a"));
expectType<unknown>(results().unknown());
expectType<() => never>(results().stop);
// @ts-expect-error: Property 'end' does not exist on type 'Promise<Step<"end",
results().later().end();

// A builder can be returned from an async function.
const open = async () => email().from("a");
expectType<StepAfter<typeof email, "from">>(await open());

// State tables, and `always`.
const table = fluent(
  Letters,
  { start: "1", states: { 1: { a: "two words" }, "two words": { b: "1", end: "last" }, last: {} } },
  { always: ["d"] },
);
expectType<"done">(table().d().a().d().b().a().end());
expectType<StepAfter<typeof table, "a">>(table().a().d());
// @ts-expect-error: Property 'b' does not exist on type 'Step<
table().d().b();

declare function accepts<Answer extends boolean>(): Answer;
const ends = fluent(Letters, {
  start: "x",
  states: { x: { a: "y" }, y: { b: "z" }, z: {} },
  end: ["y"],
});
expectType<true>(accepts<Accepts<typeof ends, "a">>());
expectType<false>(accepts<Accepts<typeof ends, "a b">>());
expectType<true>(accepts<Accepts<typeof table, "d a end d">>());
expectType<false>(accepts<Accepts<typeof table, "a">>());
expectType<true>(accepts<Accepts<typeof email, "\n from\tto  send ">>());
expectType<false>(accepts<Accepts<typeof email, "from to">>());
expectType<false>(accepts<Accepts<typeof email, "from too send">>());
expectType<false>(accepts<Accepts<typeof email, "">>());

// StepAfter.
expectType<StepAfter<typeof email, "">>(email());
expectType<StepAfter<typeof email, "from to">>(addressed.to("c"));
declare const finished: NextCalls<StepAfter<typeof email, "from to send">>;
expectType<never>(finished);
// @ts-expect-error: The order does not allow 'send' there
export type Early = StepAfter<typeof email, "from send">;
declare const eitherWay: NextCalls<StepAfter<typeof email, "from" | "from to">>;
expectType<"to">(eitherWay);

// Orders as people type them.
declare class Names {
  step1(): this;
  _two(): this;
  $three(): this;
  größe(): this;
  名前(): this;
  𐐀(): "done";
}
const typed = fluent(
  Names,
  `
\tstep1\r\n  ( _two | $three ) {1, 2}
  größe & < rest >
`,
  { rules: { rest: "名前\u00a0𐐀" } },
);
expectType<"done">(typed().step1()._two().$three().größe().名前().𐐀());
