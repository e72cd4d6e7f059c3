import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compilers, tsc } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";
import { scratchProject } from "../support/project.js";

const library = `
import { builder, type Join, mix, type ObjectBuilder } from "stepchain";

type Staff = { kind: "manager"; name: string; team: string } | { kind: "worker"; name: string };
export const user = builder<{ name: string; age: number; email?: string }>().name("a");
export const branched = user.$if(true, (step) => step.age(1));
export const staff = builder<Staff>().name("a");
export const manager = staff.kind("manager");
export const finished = builder((fields: Staff) => fields.name).name("a");

// The types of these stay open, so the declarations spell out how they are worked out.
export const buildOf = <Row extends { id: 1 }>(step: ObjectBuilder<Row, "id">) => step.build;
export const branch = user.$if;

export declare const joined: Join<[{ a(): 1 }, { b(): 2 }]>;
export const passedOn = joined;

export class Price {
  constructor(readonly cents: number) {}
}
const dated = <Base extends new (...args: any[]) => object>(base: Base) =>
  class extends base {
    validFrom = new Date();
  };
export const DatedPrice = mix(Price, dated, (Base) => class extends Base { static currency = "EUR"; });
export class Offer extends mix(Price, dated) {}
`;

const user = `
import type { ObjectBuilder } from "stepchain";
import { branch, branched, buildOf, DatedPrice, finished, manager, Offer, staff, user } from "./library.js";

export const age: number = user.age(1).build().age;
export const team: string = staff.team("t").kind("manager").build().team;
export const name: string = finished.kind("worker").build();
export const read: [Date, number, string] = [new DatedPrice(1).validFrom, new Offer(1).cents, DatedPrice.currency];
declare const unset: ObjectBuilder<{ id: 1 }, "id">;
export const missing: "id" = buildOf(unset).missingFields;
// @ts-expect-error: MissingFields<"age">
branch(true, (step) => step.email("e")).build();
// @ts-expect-error: MissingFields<"team">
manager.build();
// @ts-expect-error: MissingFields<"age">
branched.build();
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
new DatedPrice("1");
`;

test.each(compilers)(
  "chains and mixed classes survive a declaration file on %s",
  async (version) => {
    const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: "." };
    using project = scratchProject({ "library.ts": library }, emitting);
    expect(await tsc(version, project.folder)).toBe("");

    const declarations = readFileSync(join(project.folder, "library.d.ts"), "utf8");
    const imported = [...declarations.matchAll(/(?:import\(|from )"(.*?)"/g)].map(
      ([, from]) => from,
    );
    expect(new Set(imported)).toEqual(new Set(["stepchain"]));
    expect(declarations.length).toBeLessThan(8000);

    const files = { "library.d.ts": declarations, "user.ts": user };
    expect(await unexpectedResults(files, { version, options: { skipLibCheck: false } })).toEqual(
      [],
    );
  },
);
