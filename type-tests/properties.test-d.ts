import { type Accepts, type Carried, type Factory, fluent, type Next, type NextCalls, type StepAfter } from "stepchain";
import { fluent as unchecked } from "stepchain/unchecked";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

declare const flag: boolean;

declare class Assertion<Actual> {
  constructor(actual: Actual);
  actual: Actual;
  note?: string;
  format: (value: Actual) => string;
  get to(): this;
  get not(): Next<this, { negated: true }>;
  get later(): Promise<this>;
  get self(): this;
  get negated(): Carried<this, "negated", false>;
  get ok(): boolean;
  equal(expected: Actual): void;
  log(): this;
}
const properties = ["to", "not", "later", "ok", "actual", "note", "format", "negated", "self"] as const;
const check = fluent(Assertion, "later? to not? (equal | ok)", { properties });

check(1).to.not.equal(2);
expectType<boolean>((await check(1).later).to.ok);
expectType<number>(check(1).to.actual);
expectType<string | undefined>(check(1).note);
expectType<string>(check(1).format(2));
expectType<false>(check(1).to.negated);
expectType<true>(check(1).to.not.negated);
check(1).to.$if(flag, (step) => step.not).equal(1);
// @ts-expect-error: Property 'not' does not exist on type 'Step<
check(1).to.not.not;
// @ts-expect-error: Property 'to' does not exist on type 'Step<
check(1).to.to;
// @ts-expect-error: Cannot assign to 'actual' because it is a read-only property
check(1).actual = 2;
// @ts-expect-error: Cannot assign to 'to' because it is a read-only property
check(1).to = check(1).to;
// @ts-expect-error: The body of $each must be able to run again
check(1).to.$each([1], (step) => step.not);

const afterTo = check(1).to;
expectType<"not" | "equal" | "ok">("not" as NextCalls<typeof afterTo>);
expectType<true>(true as Accepts<typeof check, "to not equal">);
declare const negated: StepAfter<typeof check<number>, "to not">;
expectType<true>(negated.negated);
expectNotAssignable<StepAfter<typeof check<number>, "to">>(check(1).to.not);

// Beside `always: "*"`, in a table, on an immutable builder, and unchecked.
const open = fluent(Assertion, "to equal", { always: "*", properties: ["to", "actual"] });
expectType<string>(open("a").log().to.log().actual);
// @ts-expect-error: Property 'to' does not exist on type 'Step<"equal",
open(1).to.to;
fluent(Assertion, { start: "a", states: { a: { to: "b" }, b: { equal: "a" } } }, { properties: ["to"] })(1).to.equal(1);
expectType<Assertion<number>>(fluent(Assertion, "to", { properties: ["to"], immutable: true })(1).to);
expectType<number>(unchecked(Assertion, "to equal", { properties: ["to", "actual"] })(1).to.actual);
expectAssignable<Factory<typeof Assertion<number>, "to equal", { properties: ["to"] }>>(
  fluent(Assertion<number>, "to equal", { properties: ["to"] }),
);

// @ts-expect-error: Unknown property 'actaul': the class has no such field or getter
fluent(Assertion, "equal", { properties: ["actaul"] });
// @ts-expect-error: Unknown method 'to'
fluent(Assertion, "to equal");
// @ts-expect-error: Method 'log' is both in 'properties' and in 'always'
fluent(Assertion, "equal", { properties: ["log"], always: ["log"] });
// @ts-expect-error: Reserved name 'then'
fluent(Assertion, "equal", { properties: ["then"] });
declare const names: string[];
// @ts-expect-error: The options must be a literal
fluent(Assertion, "equal", { properties: names });

// Outside the order, a property of type `this` is the step. Another instance and a promise are plain.
declare class Task {
  private id: number;
  parent: Task;
  next: Task | undefined;
  get and(): this;
  owner?: this;
  get loudly(): Next<this, { loud: true }>;
  get urgent(): this & { isUrgent: true };
  get ready(): Promise<this>;
  get soon(): Promise<Next<this>>;
  name(): this;
  done(): Carried<this, "loud", false>;
}
const words = ["parent", "next", "and", "owner", "loudly", "urgent", "ready", "soon"] as const;
const task = fluent(Task, "name done", { properties: words });
const named = task().name();
expectType<typeof named>(named.and.and);
expectAssignable<Task | undefined>(named.owner);
expectType<true>(task().loudly.and.name().done());
expectType<Task>(named.parent);
expectType<Task | undefined>(named.next);
expectAssignable<Task>(await named.ready);
expectAssignable<Task>(await named.soon);
expectType<true>(fluent(Task, "name", { properties: words })().urgent.name().$unwrap().isUrgent);
task().$if(flag, (step) => step.and).$each([1], (step) => step.and).name().done();
// @ts-expect-error: Property 'done' does not exist on type 'Step<"name",
task().and.done();
// @ts-expect-error: Property 'done' does not exist on type 'Step<"name",
fluent(Task, "name done", { properties: ["and"], immutable: true })().and.done();
export const actualOf = <Actual>(actual: Actual): Actual => check(actual).self.actual;

// A getter that may follow itself.
declare class Words {
  get not(): Next<this>;
  get include(): Next<this> & ((item: string) => Next<this>);
  end(): string;
}
const sentence = fluent(Words, "(not | include)* end", { properties: ["not", "include"] });
expectType<string>(sentence().not.not.include.include("a").not.end());
