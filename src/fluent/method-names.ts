import { refuse, reservedName, unknownMethod } from "../order/problems.js";
import type { Grammar } from "../order/tree.js";
import type { Instance } from "./cursor.js";
import type { AnyClass } from "./is-class.js";

// Checks the names in a definition against the builder. The twin in types is `NameProblem`, in
// step/factory.ts, and step/class-members.ts says why each name is reserved.

export type MethodName = string | symbol;

const helpers = ["$if", "$each", "$fork", "$dynamic"];
const conversions = ["toString", "toLocaleString", "valueOf"];

const isNeverOrdered = (name: string): boolean => helpers.includes(name) || name in {};

export function isNeverAlways(name: MethodName): boolean {
  if (typeof name === "symbol" || conversions.includes(name)) return false;
  return name === "then" || isNeverOrdered(name);
}

export function checkReserved({ methods, always }: Grammar): void {
  for (const name of methods) if (isNeverOrdered(name)) refuse(reservedName, name);
  for (const name of always) if (isNeverAlways(name)) refuse(reservedName, name);
}

export function checkClass(Class: AnyClass, names: readonly MethodName[]): void {
  const owners = ownersOfMembers(Class.prototype);
  for (const name of names) {
    const owner = owners.find((one) => Object.hasOwn(one, name));
    // A descriptor, because reading a getter would run it.
    const member = owner && Object.getOwnPropertyDescriptor(owner, name)?.value;
    if (typeof member !== "function") refuse(unknownMethod, name);
  }
}

/** Checks what a factory function returned. */
export function checkInstance(instance: unknown, names: readonly MethodName[]): Instance {
  for (const name of names) {
    if (typeof (instance as Instance | undefined)?.[name] !== "function") {
      refuse("Unknown method '%': what the function returned has no such method", name);
    }
  }
  return instance as Instance;
}

/** An object and its prototypes, without the one that all objects share. */
export function ownersOfMembers(object: object): object[] {
  const owners = [object];
  let owner = Object.getPrototypeOf(object);
  while (owner && !Object.hasOwn(owner, "isPrototypeOf") && owner !== Function.prototype) {
    owners.push(owner);
    owner = Object.getPrototypeOf(owner);
  }
  return owners;
}

/** Every method that a definition names. */
export function namesIn({ methods, always, alwaysSymbols }: Grammar): MethodName[] {
  return [...methods, ...always, ...alwaysSymbols];
}
