import { expect } from "vitest";

/** The object as a later version might have it, with no member at a path such as `"session.client"`. */
export function without(object, path) {
  const [name, ...rest] = path.split(".");
  return new Proxy(object, {
    has: (target, key) => (key === name && rest.length === 0 ? false : key in target),
    get(target, key) {
      if (key === name) return rest.length > 0 ? without(target[key], rest.join(".")) : undefined;
      const value = target[key];
      return typeof value === "function" && key !== "constructor" ? value.bind(target) : value;
    },
  });
}

export function expectVersionRefused(makeDriver, name, member) {
  const last = member.split(".").at(-1);
  expect(makeDriver).toThrow(
    expect.objectContaining({
      code: "STEPCHAIN_BAD_INPUT",
      message: expect.stringMatching(
        `^This version of ${name} has no .*${last}.* It works with ${name} \\d`,
      ),
    }),
  );
}
