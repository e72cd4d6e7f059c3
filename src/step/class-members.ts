// Which members of the author's class can be methods of a step.

export type AnyFunction = (...args: never) => unknown;

/** MethodsOf<{ size: number; to(): void }> -> "to" */
export type MethodsOf<Class, Name extends keyof Class = keyof Class> = Name extends unknown
  ? Class[Name] extends AnyFunction
    ? Name
    : never
  : never;

/** The helpers that no definition may name. The class's own method may replace a later one. */
export type ReservedHelper = "$if" | "$each" | "$fork" | "$dynamic";

/** What an object is asked for when it is printed or converted. `always` may list these. */
export type Conversion = "toString" | "toLocaleString" | "valueOf";

// biome-ignore format: a table
type ObjectMember =
  | keyof typeof Object.prototype | "__proto__"
  | `__${"define" | "lookup"}${"Getter" | "Setter"}__`;

/** Every object type has the members of `Object.prototype`, so no step could withhold one. */
export type NeverOrdered = ReservedHelper | ObjectMember;

/** With `then` at every step, any `await` would run the builder, and so would a return from `async`. */
export type NeverAlways = Exclude<NeverOrdered, Conversion> | "then";
