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

test.each(compilers)("builders held by Vue survive a declaration file on %s", async (version) => {
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: "." };
  using project = scratchProject({ "library.ts": library }, emitting);
  expect(await tsc(version, project.folder)).toBe("");

  const declarations = readFileSync(join(project.folder, "library.d.ts"), "utf8");
  expect(declarations).not.toMatch(/\bany\b|dist\//);
  expect(declarations.length).toBeLessThan(20_000);

  const files = { "library.d.ts": declarations, "user.ts": user };
  expect(await unexpectedResults(files, { version })).toEqual([]);
});
