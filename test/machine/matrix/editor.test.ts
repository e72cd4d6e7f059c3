import { join } from "node:path";
import { expect, test } from "vitest";
import { compilers } from "../../support/compiler.js";
import { editorAt, languageService } from "../../support/editor.js";
import { scratchProject } from "../../support/project.js";

const door = `
import { machine, resume } from "stepchain";
declare class Door {
  /** Where the door is. */
  state: "shut" | "ajar";
  /** What it is made of. */
  material: string;
  isHeavy: boolean;
  /** Opens the door. */
  open(width?: number): this;
  close(): void;
}
`;

test.each(compilers)("a step has its state's members, with their JSDoc, on %s", async (version) => {
  const [method, other, field, steps] = await editorAt(
    version,
    `${door}
    const door = machine(Door, { field: "state", start: "shut", states: { shut: { open: "ajar" }, ajar: { close: "shut" } } });
    door().^open().^material;
    const any = resume(door, new Door());
    any.^state;
    ^any;`,
  );
  expect(method.offered).toEqual(["isHeavy", "material", "open", "state"]);
  expect(method.hover).toMatch(/\(width\?: number.* MachineStep<"ajar", Door/);
  expect(method.hover).toContain("Opens the door.");
  expect(method.definitions).toEqual(["open(width?: number): this;"]);
  expect(other.offered).toEqual(["close", "isHeavy", "material", "state"]);
  expect(other.hover).toContain("What it is made of.");
  expect(other.definitions).toEqual(["material: string;"]);
  expect(field.offered).toEqual(["isHeavy", "material", "state"]);
  expect(field.hover).toContain("Where the door is.");
  expect(steps.hover).toMatch(/any: MachineSteps<"(shut|ajar)" \| "(shut|ajar)", Door/);
});

const states = ["*", "ajar", "shut"];
const members = ["close", "isHeavy", "material", "open", "state"];
const tables = [
  ["{ ^ }", ["field", "start", "states"]],
  ['{ field: "state", st^ }', ["start", "states"]],
  ['{ field: "^" }', ["material", "state"]],
  ['{ field: "state", start: "^" }', states],
  ['{ field: "state", start: "shut", states: { ^ } }', ["ajar", "shut"]],
  ['{ field: "state", start: "shut", states: { shut: {}, ^ } }', ["ajar"]],
  ['{ field: "state", start: "shut", states: { shut: {}, aj^ } }', ["ajar"]],
  ['{ field: "state", start: "shut", states: { shut: { ^ } } }', members],
  ['{ field: "state", start: "shut", states: { shut: { ^ }, ajar: {} } }', members],
  ['{ field: "state", start: "shut", states: { shut: { op^ }, ajar: {} } }', members],
  ['{ field: "state", start: "shut", states: { shut: { open: "^" }, ajar: {} } }', states],
  [
    '{ field: "state", start: "shut", states: { shut: { open: ["^"] }, ajar: {} } }',
    ["ajar", "shut"],
  ],
  [
    '{ field: "material", start: "oak", states: { oak: { open: "^" }, ash: {} } }',
    ["*", "ash", "oak"],
  ],
];

// TypeScript 7 has no language service to ask, so 6 stands in for it.
test.each([...new Set(compilers.map((one) => one.replace("7", "6")))])(
  "a table's fields, states and methods are completed on %s",
  (version) => {
    using project = scratchProject({ "use.ts": "" });
    const file = join(project.folder, "use.ts");
    const { service, edit } = languageService(version, file);
    const calls = ["Door", "() => new Door()"].flatMap((make) =>
      tables.map(([table, offered]) => [`machine(${make}, ${table});`, offered]),
    );
    const text = door + calls.map(([call]) => call).join("\n");
    edit(text.replaceAll("^", ""));
    const answers = [...text.matchAll(/\^/g)].map(({ index }, earlier) => {
      const entries = service.getCompletionsAtPosition(file, index - earlier, {})?.entries ?? [];
      return [calls[earlier][0], entries.map(({ name }) => name).sort()];
    });
    expect(answers).toEqual(calls);
  },
);
