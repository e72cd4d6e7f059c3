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

const ofUnion = ["$if", "$ifDefined", "build"];
const ofMember = ["$defaults", ...ofUnion];

test.each([
  ["builder<Manager>().name", [...ofMember, "kind", "name", "team"], name],
  ['builder<Manager>().name("a").team', [...ofMember, "kind", "team"], team],
  ['builder<Manager>().$defaults({ name: "a" }).name', [...ofMember, "kind", "name", "team"], name],
  ["builder((fields?: Manager) => 1).name", [...ofMember, "kind", "name", "team"], name],
  ["builder<Manager | Worker>().name", [...ofUnion, "kind", "name", "shift", "team"], name],
  ['builder<Manager | Worker>().name("a").team', [...ofUnion, "kind", "shift", "team"], team],
  ['builder<Manager | Worker>().kind("manager").team', [...ofMember, "name", "team"], team],
])("%s offers the unset fields, with their JSDoc and definition", async (chain, members, field) => {
  const [{ offered, hover, definitions }] = await editorAt(
    "6",
    shapes + chain.replace(/\w+$/, "^$&"),
  );
  expect(offered).toEqual(members);
  expect(hover).toContain(field.docs);
  expect(definitions[0]).toBe(field.definition);
});

test.each(["6", "7"])("the helpers show their JSDoc on TypeScript %s", async (version) => {
  const [defaults, ifDefined, ofUnion] = await editorAt(
    version,
    `${shapes}
    builder<Manager>().^$defaults({}).^$ifDefined(1, (step) => step);
    builder<Manager | Worker>().^$ifDefined(1, (step) => step);`,
  );
  expect(defaults.hover).toContain("Gives values to the fields that no setter sets.");
  expect(ifDefined.hover).toContain("for a value that may be missing");
  expect(ofUnion.hover).toContain("for a value that may be missing");
});

test.each([
  ["an object", '{ kind: "manager", ^team: [] }'],
  ["a function's result", '() => ({ kind: "manager", ^team: [] })'],
])("$defaults offers the other fields in %s", async (_where, source) => {
  const [{ offered, hover }] = await editorAt(
    "6",
    `${shapes}builder<Manager>().$defaults(${source});`,
  );
  expect(offered).toEqual(["name", "team"]);
  expect(hover).toContain(team.docs);
});
