import type { Unwrapped } from "../fluent/unwrap.js";
import type { AnyFunction } from "../step/class-members.js";
import type { InferOnly } from "../step/overloads.js";
import type { PartsOf, StepAt } from "../step/step.js";
import type { ClassOf } from "./results.js";
import type { PartsIn } from "./steps.js";
import type { AllStates, ByText, Text, ValuesByText } from "./table-types.js";

// The types that ask a factory for its steps.

/**
 * The steps in some states, by default all. It is the type for a variable, a field or a parameter
 * that holds a machine's step. It also takes a `fluent` factory that has a state table.
 *
 * @example
 * ```ts
 * import { machine, type StepIn } from "stepchain";
 * declare class Door { state: "open" | "shut"; open(): this; shut(): this }
 *
 * const door = machine(Door, {
 *   field: "state",
 *   start: "shut",
 *   states: { shut: { open: "open" }, open: { shut: "shut" } },
 * });
 *
 * function close(step: StepIn<typeof door>): StepIn<typeof door, "shut"> {
 *   return step.state === "open" ? step.shut() : step;
 * }
 * ```
 */
// biome-ignore format: one case a line
export type StepIn<Factory extends AnyFunction, States extends StatesOf<Factory> = StatesOf<Factory>> =
  0 extends 1 & FirstOf<Factory> ? FirstOf<Factory>
  : [StatesOf<Factory>] extends [never] ? "StepIn needs a factory that has a state table"
  : [MachineOf<Factory>] extends [never] ? FluentSteps<PartsOf<FirstOf<Factory>>, Text<States>>
  : Made<MachineOf<Factory>, readonly States[], MachineOf<Factory>["class"]>;

type FirstOf<Factory> = Factory extends (...args: never) => InferOnly<infer First, infer _>
  ? First
  : never;

type MachineOf<Factory> = PartsIn<FirstOf<Factory>>;

type Made<Parts extends ByText, Target, Class> = (Parts["maker"] &
  ByText & {
    target: Target;
    class: Class;
    table: Parts["table"];
  })["steps"];

/** A state may be written as its text, or as the field's value. */
// biome-ignore format: one case a line
type StatesOf<Factory, Table = MachineOf<Factory>["table"]> =
  0 extends 1 & FirstOf<Factory> ? string | number
  : [MachineOf<Factory>] extends [never] ? FluentStates<PartsOf<FirstOf<Factory>>["definition"]>
  : AllStates<Table> | ValuesByText<MachineOf<Factory>["class"], Table>[AllStates<Table>];

// A definition is an order, or [order, options].
// biome-ignore format: one case a line
type FluentStates<Definition> =
  Definition extends [infer Order, unknown] ? FluentStates<Order>
  : Definition extends { states: infer States } ? keyof States | Text<keyof States>
  : never;

// biome-ignore format: one case a line
type FluentSteps<First extends Record<"class" | "definition" | "carried", unknown>, State> =
  State extends unknown ? StepAt<First["class"], State, First["definition"], First["carried"]> : never;

/** What `resume` takes: an instance of the class, or any machine's step on one. */
// biome-ignore format: one case a line
export type Resumable<Factory, Given, Class = MachineOf<Factory>["class"]> =
  0 extends 1 & FirstOf<Factory> ? unknown
  : [MachineOf<Factory>] extends [never] ? "resume takes the factory that machine returned"
  : [Unwrapped<Given>] extends [Class] ? Given
  : Class;

/** What `resume` gives. The steps keep a subclass's members, and a generic class's type arguments. */
// biome-ignore format: one case a line
export type Resumed<Factory, Given, Parts extends ByText = MachineOf<Factory>, Box = Boxed<Given>> =
  0 extends 1 & FirstOf<Factory> ? FirstOf<Factory>
  : Box extends InferOnly<[{ class: infer Class }], infer _>
    ? Made<Parts, "*", unknown extends Class ? Parts["class"] : ClassOf<Class, Parts["class"], Parts["table"]>>
  : never;

// Nothing can be inferred from this for `any`, nor for a type parameter such as `this`. Their steps
// are then those of the factory's class.
type Boxed<Given> = [unknown extends Given ? unknown : { class: Unwrapped<Given> }];
