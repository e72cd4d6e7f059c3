import type { StepParts } from "./parts.js";

// What is added to the class to make the `this` type of a method on a step.

/**
 * A method is looked up on `Class & WithNextStep<To>`, where `To` is the parts of the next step. That
 * makes it the method's `this` type, so `Next`, `Becomes` and `Carried` can read the next step while
 * the method keeps its own generics and overloads.
 *
 * The member is optional, so that a plain instance still fits a parameter of type `this`.
 */
export interface WithNextStep<To> {
  "~next step"?: To;
}

/** A `this` type that tells `Carried` of the chain, and on which `Next` gives no step. */
export type WithCarriedTypes<Types> = WithNextStep<{ carried: Types }>;

/** A `this` type with nothing known of the next step, on which method-kind.ts examines a method. */
export type WithUnknownStep = WithNextStep<StepParts>;

/** What `Next` and `Becomes` give on it. Neither is the builder, so their methods are not rebuilt. */
export interface OnUnknownStep {
  Next: undefined;
  Becomes: { "~becomes": true };
}

/** The parts of the next step, or `undefined` for a type that is not a step's `this`. */
// biome-ignore format: one case a line
export type NextStepOf<This> =
  This extends WithNextStep<infer To> ? (To extends StepParts ? To : undefined) : undefined;

/** What goes in front of the class for a callback that gets `this`: see callbacks.ts. */
export type InstanceMembers<To extends StepParts> = Omit<
  To["class"] & WithCarriedTypes<To["carried"]>,
  keyof WithNextStep<To>
>;
