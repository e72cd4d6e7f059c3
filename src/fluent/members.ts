import { hasOwn } from "../order/has-own.js";
import type { Grammar } from "../order/tree.js";
import { isNeverAlways } from "./reserved.js";
import type { AnyMethod, Instance, MethodName } from "./types.js";

// Looks at the members of the author's objects.

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

export const isFunction = (value: unknown): value is AnyMethod => typeof value === "function";

/** An object's prototypes, without those that all objects or all functions share. */
export function prototypesOf(object: object): object[] {
  const prototype = Object.getPrototypeOf(object);
  const isShared =
    !prototype || hasOwn(prototype, "isPrototypeOf") || prototype === Function.prototype;
  return isShared ? [] : [prototype, ...prototypesOf(prototype)];
}

/** The method to call. A field that is no function, such as an option of that name, hides none. */
export function methodOf(instance: Instance, name: MethodName): AnyMethod {
  const member = instance[name];
  return isFunction(member) ? member : Object.getPrototypeOf(instance)?.[name];
}

/** Whether an object has or inherits a function under a name. A getter does not count. */
export function hasMethod(object: object, name: MethodName): boolean {
  const owners = [object, ...prototypesOf(object)];
  const members = owners.map((owner) => Object.getOwnPropertyDescriptor(owner, name));
  return isFunction(members.find(Boolean)?.value);
}

/** The methods that `always: "*"` stands for, on an object and its prototypes. */
export function otherMethodsOn(owners: object[], { methods, properties }: Grammar): MethodName[] {
  const named: MethodName[] = [...methods, ...properties];
  return [...new Set(owners.flatMap(Reflect.ownKeys))].filter(
    (name) => !named.includes(name) && !isNeverAlways(name) && hasMethod(owners[0] as object, name),
  );
}

/** The names of the methods that every step of an instance allows. */
export function alwaysOn(instance: Instance, grammar: Grammar): readonly string[] {
  if (!grammar.allowsOthers) return grammar.always;
  const others = otherMethodsOn([instance, ...prototypesOf(instance)], grammar);
  return others.filter((name) => typeof name === "string");
}

/** A function that has the members of `original`, and is `call` when it is called. */
export function withCall(original: AnyMethod, call: AnyMethod): AnyMethod {
  return new Proxy(original, { apply: (_original, self, args) => call.apply(self, args) });
}

/** As in `[object Map]`. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}
