export type AnyClass = new (...args: unknown[]) => object;

/** Whether a function is to be called with `new`. A class compiled to a `function` is one too. */
export function isClass(make: unknown): make is AnyClass {
  if (typeof make !== "function" || !make.prototype) return false;
  const { prototype } = make;
  const hasMethods = Reflect.ownKeys(prototype).some((name) => name !== "constructor");
  const base = Object.getPrototypeOf(prototype);
  const hasBase = base !== null && Object.getPrototypeOf(base) !== null;
  return hasMethods || hasBase || Function.prototype.toString.call(make).startsWith("class");
}
