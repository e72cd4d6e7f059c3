import { expect, test } from "vitest";
import * as unchecked from "../../src/fluent/unchecked.js";
import { fluent, unwrap } from "../../src/index.js";
import { classWith, thrownBy } from "../support/chains.js";

const Column = classWith(["type", "notNull"]);

test("it gives the instance of a whole chain, whether that is a step or not", () => {
  const factories = [
    fluent(Column, "type notNull?"),
    fluent(Column, "type notNull?", { immutable: true }),
    unchecked.fluent(Column, "type notNull?"),
  ];
  for (const column of factories) {
    for (const whole of [column().type(), column().type().notNull()]) {
      expect(unwrap(whole)).toBeInstanceOf(Column);
      expect(unchecked.unwrap(whole)).toBe(unwrap(whole));
    }
  }
});

test("it refuses a chain that is unfinished, or was not returned", () => {
  const unfinished = fluent(Column, "type notNull?")();
  expect(thrownBy(() => unwrap(unfinished))).toMatchObject({
    name: "OrderError",
    allowed: ["type"],
  });
  expect(() => unwrap(undefined)).toThrow("but got undefined. Did the callback return it?");
});
