import { expect, test } from "vitest";
import { editorAt } from "../support/editor.js";

const shapes = `
import { builder } from "stepchain";
interface Manager {
  kind: "manager";
  /** The name on the badge. */
  name: string;
  /** Who reports to them. */
  readonly team?: string[];
}
interface Worker { kind: "worker"; name: string; shift: number }
`;

const name = { docs: "The name on the badge.", definition: "name: string;" };
const team = { docs: "Who reports to them.", definition: "team?: string[];" };

test.each([
  ["builder<Manager>().name", ["kind", "name", "team"], name],
  ['builder<Manager>().name("a").team', ["kind", "team"], team],
  ["builder<Manager | Worker>().name", ["kind", "name", "shift", "team"], name],
  ['builder<Manager | Worker>().name("a").team', ["kind", "shift", "team"], team],
  ['builder<Manager | Worker>().kind("manager").team', ["name", "team"], team],
])("%s offers the unset fields, with their JSDoc and definition", async (chain, setters, field) => {
  const [{ offered, hover, definitions }] = await editorAt(
    "6",
    shapes + chain.replace(/\w+$/, "^$&"),
  );
  expect(offered).toEqual(["$if", "build", ...setters]);
  expect(hover).toContain(field.docs);
  expect(definitions[0]).toBe(field.definition);
});
