import { prototypesOf } from "./members.js";

export type AnyClass = new (...args: unknown[]) => object;

/** Whether a function is to be called with `new`. A class compiled to a `function` is one too. */
export function isClass(make: unknown): make is AnyClass {
  if (typeof make !== "function" || !make.prototype) return false;
  const hasMethods = Reflect.ownKeys(make.prototype).some((name) => name !== "constructor");
  const hasBase = prototypesOf(make.prototype).length > 0;
  return hasMethods || hasBase || Function.prototype.toString.call(make).startsWith("class");
}
