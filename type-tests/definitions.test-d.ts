import { type Accepts, fluent, type NextCalls } from "stepchain";
import { Email, Letters } from "./examples.js";

// test/fluent/definitions.test.ts holds each message against the one thrown at run time.
// These are the mistakes that only types can see.

// @ts-expect-error: Unknown method 'size'
fluent(Email, "from size");

declare const text: string;
// @ts-expect-error: The order must be a literal
fluent(Letters, text);
declare const pattern: `a ${string}`;
// @ts-expect-error: The order must be a literal
fluent(Letters, pattern);
declare const either: "a" | "b";
// @ts-expect-error: The order must be a literal
fluent(Letters, either);
const widened = { start: "x", states: { x: { a: "x" } } };
// @ts-expect-error: The order must be a literal
fluent(Letters, widened);
const rules = { rules: { x: "a" } };
// @ts-expect-error: The options must be a literal
fluent(Letters, "<x>", rules);
const always = { always: ["b"] };
// @ts-expect-error: The options must be a literal
fluent(Letters, "a", always);

const kept = { start: "x", states: { x: { a: "x" } } } as const;
fluent(Letters, kept)().a().a();

// An order that gets past the check gives a factory that says why, not one that allows anything.
// @ts-expect-error: Property 'a' does not exist on type '"The order must be a literal
fluent(Letters, JSON.parse(text))().a();
// @ts-expect-error: Property 'a' does not exist on type '"The class must have a type
fluent(JSON.parse(text), "a")().a();

// Nor does `any` pass for an answer in a test.
const untyped = JSON.parse(text);
// @ts-expect-error: NextCalls needs a step, not 'any'
export const offered: NextCalls<typeof untyped> = "a";
// @ts-expect-error: Accepts needs a factory, not 'any'
export const accepted: Accepts<typeof untyped, "a"> = false;
