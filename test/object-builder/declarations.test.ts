import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compilers, tsc } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";
import { scratchProject } from "../support/project.js";

// Vue maps over a builder's members, so the declarations must write out the type of each one.
const library = `
import { builder } from "stepchain";
import { reactive, ref } from "vue";

export type User = { name: string; age: number };
export type Staff = { kind: "manager"; name: string; team: string } | { kind: "worker"; name: string };

export const form = () => ({ user: ref(builder<User>()), staff: ref(builder<Staff>()) });
export const state = reactive({ staff: builder<Staff>().name("a") });
export const spread = { ...builder<Staff>() };
export const branch = builder<Staff>().$if;
`;

const user = `
import { branch, form, spread, state } from "./library.js";

export const age: number = form().user.value.name("a").age(1).build().age;
export const team: string = state.staff.kind("manager").team("t").build().team;
// @ts-expect-error: MissingFields<"age">
form().user.value.name("a").build();
// @ts-expect-error: Property 'team' does not exist
form().staff.value.kind("worker").team("t");
// @ts-expect-error: MissingFields<"team">
spread.kind("manager").name("a").build();
// @ts-expect-error: MissingFields<"name">
branch(true, (step) => step.name("a")).kind("worker").build();
`;

async function declarationsOf(library, version) {
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: "." };
  using project = scratchProject({ "library.ts": library }, emitting);
  expect(await tsc(version, project.folder)).toBe("");

  const declarations = readFileSync(join(project.folder, "library.d.ts"), "utf8");
  expect(declarations).not.toMatch(/\bany\b|dist\//);
  expect(declarations.length).toBeLessThan(20_000);
  return declarations;
}

test.each(compilers)("builders held by Vue survive a declaration file on %s", async (version) => {
  const files = { "library.d.ts": await declarationsOf(library, version), "user.ts": user };
  expect(await unexpectedResults(files, { version })).toEqual([]);
});

test.each(compilers)("so they do in the file that f7f7e1d emitted, on %s", async (version) => {
  const released = readFileSync(new URL("released/library.d.ts.txt", import.meta.url), "utf8");
  const withHelpers = `${user}
export const built = spread.kind("manager").$defaults({ name: "a", team: "t" }).build();`;
  const files = { "library.d.ts": released, "user.ts": withHelpers };
  expect(await unexpectedResults(files, { version })).toEqual([]);
});

const factories = `
import { builder, type ObjectBuilder } from "stepchain";

export type User = { name: string; age: number };

export const named = builder<User>().$defaults(() => ({ name: "a" }));
export const { build } = named.$defaults({ age: 1 });
export const { $defaults, $ifDefined } = named;
export const optional = builder((fields: { age?: number } = {}) => fields.age);
export const copyOf = <Row extends object>(start: ObjectBuilder<Row>, row: Row) => start.$defaults(row);
`;

const userOfFactories = `
import { builder } from "stepchain";
import { $defaults, $ifDefined, build, copyOf, named, optional, type User } from "./library.js";

export const users: User[] = [
  named.age(1).build(),
  named.name("b").age(1).build(),
  $defaults(() => ({ age: 1 })).build(),
  copyOf(builder<User>(), build()).build(),
];
export const age: number | undefined = optional.age(1).build();
// @ts-expect-error: MissingFields<"age">
named.build();
// @ts-expect-error: MissingFields<"age">
$ifDefined(age, (step, given) => step.age(given)).build();
// @ts-expect-error: agee is not a field
$defaults(() => ({ agee: 1 }));
`;

test.each(compilers)("defaults survive a declaration file on %s", async (version) => {
  const declarations = await declarationsOf(factories, version);
  expect(declarations).toContain('named: ObjectBuilder<User, keyof User, User, never, "name">;');
  const files = { "library.d.ts": declarations, "user.ts": userOfFactories };
  expect(await unexpectedResults(files, { version })).toEqual([]);
});
