import { methodAsProperty, refuse, reservedName, unknownMethod } from "../order/problems.js";
import type { Grammar } from "../order/tree.js";
import type { AnyClass } from "./is-class.js";
import { hasMethod, isFunction, isObject, methodOf } from "./members.js";
import { isNeverAlways, isNeverOrdered } from "./reserved.js";
import type { Instance, MethodName } from "./types.js";

// Checks the names in a definition against the builder. The twin in types is `NameProblem`, in
// step/factory.ts.

/** Every method that a definition names. */
export function methodsIn({ methods, always, alwaysSymbols, properties }: Grammar): MethodName[] {
  return [...methods.filter((name) => !properties.includes(name)), ...always, ...alwaysSymbols];
}

export function checkReserved({ methods, always, properties }: Grammar): void {
  const reserved =
    [...methods, ...properties].find(isNeverOrdered) ??
    [...always, ...properties].find(isNeverAlways);
  if (reserved) refuse(reservedName, reserved);
}

export function checkClass({ prototype }: AnyClass, grammar: Grammar): void {
  for (const name of methodsIn(grammar)) {
    if (!hasMethod(prototype, name)) refuse(unknownMethod, name);
  }
  // A field may be set at any time, so only the compiler can tell that a property is misspelt.
  for (const name of grammar.properties) {
    if (hasMethod(prototype, name)) refuse(methodAsProperty, name);
  }
}

/** Checks what a factory function returned. */
export function checkInstance(instance: unknown, methods: readonly MethodName[]): Instance {
  for (const name of methods) {
    if (!isObject(instance) || !isFunction(methodOf(instance as Instance, name))) {
      refuse("Unknown method '%': what the function returned has no such method", name);
    }
  }
  return instance as Instance;
}
