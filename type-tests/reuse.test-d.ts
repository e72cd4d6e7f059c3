import { fluent, type StepAfter } from "stepchain";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";
import { email, Letters, query, type Receipt } from "./examples.js";

declare const texts: string[];

// A variable can be reassigned while its step stays the same, or allows more.
let filtered = query("t").where("a");
for (const sql of texts) filtered = filtered.where(sql);
expectType<string[]>(filtered.run());

let addressed = email().from("a");
for (const address of texts) addressed = addressed.to(address);
// @ts-expect-error: Property 'send' does not exist on type 'Step<"to",
addressed.send();

let once = email().from("a").to("b");
// @ts-expect-error: Type 'Step<"send", ... is not assignable to type 'Step<
for (const text of texts) once = once.subject(text);

// A helper takes any step that allows all that its parameter's step does.
const copy = (step: StepAfter<typeof email, "from">) => step.to("copy");
expectType<Receipt>(copy(copy(email().from("a").to("b"))).send());
// @ts-expect-error: Argument of type 'Step<"from", ... is not assignable
copy(email());

// So does a helper that asks only for a shape.
const finish = (step: { send(): Receipt }) => step.send();
finish(email().from("a").to("b"));
// @ts-expect-error: Property 'send' is missing
finish(email().from("a"));

const twice = fluent(Letters, "a b* end | c b b* end");
expectAssignable<StepAfter<typeof twice, "a">>(twice().c().b());
expectAssignable<StepAfter<typeof twice, "c">>(twice().a());
expectNotAssignable<StepAfter<typeof twice, "a">>(twice().c());

const group = fluent(Letters, "(a & b+ & c?) end");
expectAssignable<StepAfter<typeof group, "">>(group().b());
expectAssignable<StepAfter<typeof group, "a c">>(group().c().b().a());
expectAssignable<StepAfter<typeof group, "c">>(group());
expectNotAssignable<StepAfter<typeof group, "">>(group().c());
expectNotAssignable<StepAfter<typeof group, "b">>(group());

const atLeast = fluent(Letters, "a{5,} end");
expectAssignable<StepAfter<typeof atLeast, "a">>(atLeast().a().a());
expectNotAssignable<StepAfter<typeof atLeast, "a a">>(atLeast().a());

// Steps that differ only many calls later are still told apart.
const atMost = fluent(Letters, "a{1,20} end");
expectNotAssignable<StepAfter<typeof atMost, "a">>(atMost().a().a());
const row = fluent(Letters, "a a a a a a a a a end");
expectNotAssignable<StepAfter<typeof row, "a">>(row().a().a());
const nested = fluent(Letters, "<x> end", { rules: { x: "a <x> b | c" } });
expectNotAssignable<StepAfter<typeof nested, "a a a a a">>(nested().a().a().a().a().a().a());

// A conditional expression gives a union of steps, which offers what they share.
const either = texts.length ? group().a() : group().c();
either.b().$if(true, (step) => step.b());
// @ts-expect-error: Property 'a' does not exist
either.a();

// The error tells a step that is too early from one that is too late, in every kind of order.
declare class Alike { a(): this; ab(): this; b(): this; c(): this }
const inGroup = fluent(Alike, "(a? & ab) c");
const inRules = fluent(Alike, "a? <outer>", { rules: { outer: "b <inner>", inner: "c ab" } });
const inTable = fluent(Alike, { start: "x", states: { x: { a: "y" }, y: { b: "z" }, z: { c: "y" } } });
// @ts-expect-error: a call is missing: make it first
export const earlyInGroup: StepAfter<typeof inGroup, "ab"> = inGroup();
// @ts-expect-error: too late: for a sync if, use $if
export const lateInGroup: StepAfter<typeof inGroup, ""> = inGroup().a();
// @ts-expect-error: a call is missing: make it first
export const earlyInRules: StepAfter<typeof inRules, "b c"> = inRules();
// @ts-expect-error: too late: for a sync if, use $if
export const lateInRules: StepAfter<typeof inRules, "a"> = inRules().b();
// @ts-expect-error: a call is missing: make it first
export const earlyInTable: StepAfter<typeof inTable, "a b"> = inTable();
// @ts-expect-error: too late: for a sync if, use $if
export const lateInTable: StepAfter<typeof inTable, ""> = inTable().a();
// @ts-expect-error: these are steps of two different builders
export const ofAnother: StepAfter<typeof inGroup, ""> = inRules();
// A call that is made no times is not one that is still to come.
const noRounds = fluent(Alike, "a ab{0} b | b c? b");
export const alike: StepAfter<typeof noRounds, "a"> = noRounds().b();
