import type { Builder } from "./builder.js";
import type { Instance } from "./cursor.js";
import type { MethodName } from "./method-names.js";

// Which values are the builder. The twin in types is `AsBuilder`, in step/results.ts.

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

export function isStep(value: unknown): value is Builder {
  return isObject(value) && "~cursor" in value;
}

/**
 * Whether a value is another instance of the builder that `known` is an instance of. It asks for
 * the methods, not for the class, because that is all that types can do, and the two must agree.
 */
export function isInstance(
  value: unknown,
  known: Instance,
  methods: readonly MethodName[],
): value is Instance {
  if (!isObject(value)) return false;
  // `in` comes first, so that no getter or proxy of another kind of object is set off.
  if (!methods.every((name) => name in value)) return false;
  if (isStep(value) || (isCollection(value) && !isCollection(known))) return false;
  return methods.every((name) => typeof (value as Instance)[name] === "function");
}

/** These have methods such as `filter`, `add` and `set`, and yet are plainly not the builder. */
function isCollection(value: object): boolean {
  return Array.isArray(value) || value instanceof Map || value instanceof Set;
}
