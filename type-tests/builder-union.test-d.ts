import { builder } from "stepchain";
import { expectType } from "tsd";

type Manager = { kind: "manager"; name: string; team: string[]; phone?: string };
type Worker = { kind: "worker"; name: string; shift?: "day" | "night"; phone?: string };
type Intern = { kind: "intern"; name: string; shift?: "day"; phone?: string };
declare const flag: boolean;
const staff = builder<Manager | Worker | Intern>();

expectType<Worker>(staff.kind("worker").name("a").build());
expectType<Manager>(staff.kind("manager").name("a").team([]).build());
// @ts-expect-error: MissingFields<"team">
staff.kind("manager").name("a").build();
// @ts-expect-error: Property 'team' does not exist on type 'ObjectBuilder<Worker,
staff.kind("worker").team([]);
// @ts-expect-error: '"boss"' is not assignable
staff.kind("boss");

// Fields set before the discriminant.
expectType<Worker>(staff.name("a").kind("worker").build());
expectType<Manager>(staff.team([]).name("a").kind("manager").build());
expectType<Intern>(staff.shift("day").kind("intern").name("a").build());
// @ts-expect-error: MissingFields<"kind">
staff.name("a").build();
// @ts-expect-error: Property 'name' does not exist
staff.name("a").name("b");
// @ts-expect-error: Property 'name' does not exist
staff.name("a").kind("worker").name("b");
// @ts-expect-error: '"worker"' is not assignable to parameter of type '"manager"'
staff.team([]).kind("worker");
// @ts-expect-error: '"intern"' is not assignable to parameter of type '"worker"'
staff.shift("night").kind("intern");

// A value of a union type must work out for each alternative.
const workerOrIntern = staff.kind(flag ? "worker" : "intern").name("a");
const workerOrManager = staff.kind(flag ? "worker" : "manager").name("a");
expectType<Worker | Intern>(workerOrIntern.build());
// @ts-expect-error: MissingFields<"team">
workerOrManager.build();
// @ts-expect-error: FitsNoMember<
workerOrManager.team([]).build();
// @ts-expect-error: FitsNoMember<
workerOrIntern.shift("night").build();

// $if before the discriminant.
const maybePhone = staff.$if(flag, (step) => step.phone("p"));
expectType<Worker>(maybePhone.kind("worker").name("a").build());
// @ts-expect-error: Property 'phone' does not exist on type 'UnionBuilder<
maybePhone.phone("p");
// @ts-expect-error: Property 'phone' does not exist
maybePhone.kind("worker").phone("p");
const maybeNamed = staff.$if(flag, (step) => step.name("a"));
// @ts-expect-error: MissingFields<"name">
maybeNamed.kind("worker").build();
// @ts-expect-error: Property 'kind' does not exist
staff.$if(flag, (step) => step.kind("worker"));

// $ifDefined before the discriminant.
declare const text: string | undefined;
const phoneIfDefined = staff.$ifDefined(text, (step, phone) => step.phone(phone));
expectType<Worker>(phoneIfDefined.kind("worker").name("a").build());
// @ts-expect-error: Property 'phone' does not exist
phoneIfDefined.kind("worker").phone("p");
// @ts-expect-error: MissingFields<"name">
staff.$ifDefined(text, (step, name) => step.name(name)).kind("worker").build();
// @ts-expect-error: Property 'team' does not exist on type 'ObjectBuilder<
staff.$ifDefined(text, (step, name) => step.team([name]));

// Other discriminants, and none.
type Ok = { ok: true; value: { id: number } };
type Failed = { ok: false; value: string; constructor?: string };
expectType<Ok>(builder<Ok | Failed>().value({ id: 1 }).ok(true).build());
expectType<Failed>(builder<Ok | Failed>().ok(false).value("no").build());
type Point = { x: number } | { x: number; y: number };
expectType<{ x: number }>(builder<Point>().x(1).build());
expectType<{ x: number; y: number }>(builder<Point>().x(1).y(2).build());
type Wide = { kind: "a" | "b"; size: number } | { kind: "c" };
expectType<{ kind: "a" | "b"; size: number }>(builder<Wide>().kind("a").size(1).build());

const described = builder((fields: Manager | Worker) => fields.name);
expectType<string>(described.name("a").kind("worker").build());
// @ts-expect-error: MissingFields<"team">
described.name("a").kind("manager").build();

// An object literal may have no extra key, at any depth. As anywhere else, a variable may.
type Card = { kind: "card"; detail: { number: string; expiry?: { year: number } }; fees: { cents: number }[] };
type Cash = { kind: "cash"; detail: { till: number }; fees: null };
const payment = builder<Card | Cash>();
const wider = { till: 1, clerk: "a" };
expectType<Card>(payment.detail({ number: "1" }).fees([{ cents: 1 }]).kind("card").build());
expectType<Cash>(payment.detail(wider).fees(null).kind("cash").build());
// @ts-expect-error: 'clerk' does not exist in type
payment.detail({ till: 1, clerk: "a" });
// @ts-expect-error: 'month' does not exist in type
payment.detail({ number: "1", expiry: { year: 1, month: 1 } });
// @ts-expect-error: 'note' does not exist in type
payment.fees([{ cents: 1, note: "a" }]);
// @ts-expect-error: 'till' does not exist in type
payment.kind("card").detail({ number: "1", till: 1 });

// In a generic function.
type Outcome<Value> = { ok: true; value: Value; tried: Value[] } | { ok: false; tried: Value[] };
export function succeed<Value>(value: Value): Outcome<Value>[] {
  const outcome = builder<Outcome<Value>>();
  return [outcome.ok(true).value(value).tried([]).build(), outcome.tried([]).value(value).ok(true).build()];
}
const paidBy = <Kind extends "card" | "cash">(kind: Kind) => payment.kind(kind);
expectType<Cash>(paidBy("cash").detail({ till: 1 }).fees(null).build());
