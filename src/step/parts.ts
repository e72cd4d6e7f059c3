// What every step has, and how to read its type arguments back.

/** What every step is, whatever its builder. */
export declare class AnyStep<Found = unknown> {
  protected readonly "~step": Uncompared<Found>;
}

// Holds a type that can be inferred back, but that takes no part in assignability.
// biome-ignore lint/suspicious/noEmptyInterface: a type alias would lose its argument
interface Uncompared<_Held> {}

/** A step's type arguments, by name. */
export interface StepParts<Class = unknown, Rest = unknown, Definition = unknown, Types = unknown> {
  class: Class;
  rest: Rest;
  definition: Definition;
  carried: Types;
}

/** For a union of steps, a union of their parts. */
export type PartsOf<Steps> = Steps extends AnyStep<infer Found extends StepParts> ? Found : never;
