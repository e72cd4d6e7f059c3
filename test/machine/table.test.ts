import { expect, test } from "vitest";
import { DefinitionError, machine } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";
import { compile, compilersFromOldest } from "../support/compiler.js";

class Door {
  state = "shut";
  isOpen = false;
  open() {}
}
const declared = "declare class Door { state: string; isOpen: boolean; open(): void }";

const good = { field: "state", start: "shut", states: { shut: { open: "ajar" }, ajar: {} } };
const withMoves = (shut) => ({ ...good, states: { shut, ajar: {} } });
const shape = "A table is { field, start, states: { state: { method: state } } }";

const cases = [
  ["open shut", shape],
  [null, shape],
  [{ start: "shut", states: good.states }, shape],
  [{ field: "state", states: good.states }, shape],
  [{ ...good, states: ["shut", "ajar"] }, shape],
  [withMoves(["open"]), shape],
  [withMoves("open"), shape],
  [withMoves({ open: [] }), shape],
  [withMoves({ open: true }), shape],
  [withMoves({ open: { target: "ajar" } }), shape],
  [{ ...good, end: ["ajar"] }, "Unknown option 'end'"],
  [{ ...good, field: "status" }, "Unknown field 'status'"],
  [{ ...good, field: "isOpen" }, "The field 'isOpen' must be a string or a number"],
  [{ ...good, start: "new" }, "Unknown state 'new'"],
  [{ ...good, states: {} }, "Unknown state 'shut'"],
  [withMoves({ open: "wide" }), "Unknown state 'wide'"],
  [withMoves({ open: ["ajar", 3] }), "Unknown state '3'"],
  [withMoves({ open: ["*"] }), "Unknown state '*'"],
  [withMoves({ open: "toString" }), "Unknown state 'toString'"],
  [{ ...good, states: { ...good.states, "*": {} } }, "The table cannot name '*'"],
  [withMoves({ state: "shut" }), "The table cannot name 'state'"],
  [withMoves({ toString: "shut" }), "The table cannot name 'toString'"],
  [withMoves({ opne: "ajar" }), "Unknown method 'opne'. For a field, pass a function, not a class"],
  [withMoves({ opne: "ajar" }), "Unknown method 'opne'", () => new Door()],
];

test.each(cases)("%j is refused at run time", (table, message, make = Door) => {
  const error = thrownBy(() => machine(make, table)());
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message.replace(", not false", "")).toBe(message);
});

test.each(compilersFromOldest)(
  "TypeScript %s gives one error, in the same words",
  async (version) => {
    const calls = cases.map(
      ([table, , make]) =>
        `machine(${make ? "() => new Door()" : "Door"}, ${JSON.stringify(table)})().open();`,
    );
    const source = [`import { machine } from "stepchain"; ${declared}`, ...calls].join("\n");
    const errors = await compile({ "tables.ts": source }, { version });
    expect(
      errors.map(({ line, message }) => [
        line,
        /parameter of type '"(.*)"'\.$/.exec(message)?.[1] ?? message,
      ]),
    ).toEqual(cases.map(([, message], index) => [index + 2, message]));
  },
);

test("a class's methods are checked at once, and a function's when it is called", () => {
  const table = withMoves({ isOpen: "shut" });
  expect(() => machine(Door, table)).toThrow("For a field, pass a function");
  expect(machine(() => new Door(), table)().isOpen).toBe(false);
  expect(machine(() => {}, table)).toThrow("Unknown field 'state'");
  expect(() => machine(new Door(), table)).toThrow("machine needs a class first, or a function");
});
