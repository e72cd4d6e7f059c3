import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { root } from "../support/project.js";
import { lint } from "./support/linter.js";

// A library that builds stepchain in has stepchain's declarations and its own in one file.

const declarations = `${readFileSync(join(root, "dist/core.d.cts"), "utf8")}
declare class Email { from(): this; to(): this; send(): void }
declare class Door { status: "open" | "shut"; shut(): void }
declare class Plain { $if(test: boolean): this; build(): void }
declare const email: Factory<typeof Email, "from to+ send">;
type Doors = { field: "status"; start: "open"; states: { open: { shut: "shut" }; shut: {} } };
declare const door: () => MachineStep<"open", Door, Doors>;
declare const user: () => ObjectBuilder<{ name: string }>;
declare function logged<Value>(value: Value): Value;
export { door, email, fluent$1 as fluent, logged, Plain, user };`;

const uses = {
  "email().from().to();": ["unfinished"],
  "const start = email(); start.from(); start.from().to().send();": ["movedOn"],
  "const one = door(); one.shut(); one.shut();": ["machineMoved"],
  'const one = user(); one.name("a");': ["unusedBuilder"],
  'fluent(class { set<Key>(_: Key) { return this; } end() {} }, "set end");': ["genericThis"],
  "const one = email().from().to(); logged(one); one.send();": [],
  "const plain = new Plain(); plain.$if(true); plain.build();": [],
};

test("the rules see the builders of a library that has stepchain built in", () => {
  const prelude = 'import { door, email, fluent, logged, Plain, user } from "./mailer/index.mjs";';
  const files = Object.keys(uses).map((use, index) => [`use-${index}.ts`, `${prelude}\n${use}`]);
  const messages = lint(
    {
      "mailer/package.json": '{ "name": "mailer" }',
      "mailer/index.d.mts": declarations,
      ...Object.fromEntries(files),
    },
    plugin.configs.recommended.rules,
    [],
  );
  const found = files.map(([name]) => messages[name].map(({ messageId }) => messageId));
  expect(found).toEqual(Object.values(uses));
});
