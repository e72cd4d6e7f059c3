import { machine, resume, type StepIn, unwrap } from "stepchain";

// test/machine/table.test.ts has the problems that run time finds too.

declare class Door {
  private secret: "a" | "b";
  state: "shut" | "open";
  maybe?: "shut" | "open";
  nullable: "shut" | "open" | null;
  untyped: ReturnType<typeof JSON.parse>;
  branded: string & { brand: "state" };
  open(): this;
  shut(): this;
}
const states = { shut: { open: "open" }, open: { shut: "shut" } } as const;

// @ts-expect-error: "Missing state 'open': the field may have that value"
machine(Door, { field: "state", start: "shut", states: { shut: {} } });
// @ts-expect-error: "Unknown state 'ajar': the field cannot have that value"
machine(Door, { field: "state", start: "shut", states: { ...states, ajar: {} } });
// @ts-expect-error: "Unknown field 'secret'"
machine(Door, { field: "secret", start: "a", states: { a: {}, b: {} } });
// @ts-expect-error: "The field 'maybe' must be a string or a number"
machine(Door, { field: "maybe", start: "shut", states });
// @ts-expect-error: "The field 'nullable' must be a string or a number"
machine(Door, { field: "nullable", start: "shut", states });
// @ts-expect-error: "The field 'untyped' must be a string or a number"
machine(Door, { field: "untyped", start: "shut", states });
// @ts-expect-error: "The field 'branded' has a brand, so a test of it cannot narrow a step"
machine(Door, { field: "branded", start: "shut", states });
// @ts-expect-error: "The class must have a type, not 'any'"
machine(() => JSON.parse(""), { field: "state", start: "shut", states });

const loose = { field: "state", start: "shut", states: { shut: { open: "open" }, open: {} } };
// @ts-expect-error: "The table must be a literal: write it in place, or add 'as const'"
machine(Door, loose);
// @ts-expect-error: "The table must be a literal: write it in place, or add 'as const'"
machine(Door, { field: "state", start: "shut", states: {} as Record<string, typeof states.shut> });
// @ts-expect-error: "The table must be a literal: write it in place, or add 'as const'"
machine(Door, JSON.parse(""))().open();

// The error is not repeated where the factory is used.
// @ts-expect-error: "Unknown method 'opne'
const broken = machine(Door, { field: "state", start: "shut", states: { shut: { opne: "open" }, open: {} } });
const step: StepIn<typeof broken, "open"> = broken().open();
unwrap(resume(broken, step)).shut();

// A field that may hold any string takes any table, also where it suggests its values.
declare class Open { hinted: "a" | (string & {}); pattern: `v${number}`; mixed: "a" | number; next(): this }
const hinted = machine(Open, { field: "hinted", start: "a", states: { a: { next: "b" }, b: {} } });
const pattern = machine(Open, { field: "pattern", start: "v1", states: { v1: { next: "v2" }, v2: {} } });
const mixed = machine(Open, { field: "mixed", start: "a", states: { a: { next: 1 }, 1: {} } });
export const reached: ["b", "v2", 1] = [hinted().next().hinted, pattern().next().pattern, mixed().next().mixed];
// @ts-expect-error: Property 'next' does not exist on type 'MachineStep<"b"
hinted().next().next();
// @ts-expect-error: Property 'next' does not exist on type 'MachineStep<"v2"
pattern().next().next();
// @ts-expect-error: Property 'next' does not exist on type 'MachineStep<1
mixed().next().next();

// A table in which every target is "*".
const free = machine(Door, { field: "state", start: "*", states: { shut: { open: "*" }, open: {} } });
export const freeState: "shut" | "open" = free().state;
