import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { compilersFromOldest, diagnosticsIn, tsc } from "../support/compiler.js";
import { consumerOptions, writeFiles } from "../support/project.js";
import { documentedMethods, manualEntries, projectUsing, publish } from "./library.js";
import { packageManagers } from "./package-managers.js";
import { run } from "./run.js";

// What the manual's entries leave out: an immutable builder, an unchecked one and object builders.
const otherBuilders = (annotation) => `
import { type Becomes, builder, type Factory, fluent, type ObjectBuilder, type UnionBuilder } from "stepchain";
import { fluent as unchecked } from "stepchain/unchecked";
export type { ObjectBuilder, UnionBuilder, UnionSetter } from "stepchain";

export class Template<Data = unknown> {
  /** Names what fills it. */
  data<Given>(_sample: Given): Becomes<this, Template<Given>> { return new Template<Given>(); }
  render(data: Data): Data { return data; }
}
export const template${annotation('Factory<typeof Template, "data render", { immutable: true }>')} =
  fluent(Template, "data render", { immutable: true });

export class Queue { push(): this { return this; } flush(): string { return "flushed"; } }
export const queue${annotation('Factory<typeof Queue, "push+ flush">')} = unchecked(Queue, "push+ flush");

export interface Server { host: string; port: number }
export type Login = { kind: "token"; token: string } | { kind: "none" };
export const server${annotation("ObjectBuilder<Server>")} = builder<Server>();
export const login${annotation("UnionBuilder<Login>")} = builder<Login>();
`;

const libraryFiles = (entry, annotation) => ({
  "src/index.ts": `${entry}export * from "./others.js";`,
  "src/others.ts": otherBuilders(annotation),
});

// The second project exports half-built chains, with no annotation.
const steps = `
import { type Addressed, email, login, OrderError, queue, server, template } from "mailer";
declare const console: { log(...values: unknown[]): void };

export const start = email;
export const draft = email().from("ada");
export const maybeTwo = email().from("ada").to("bob").$if(true, (step) => step.to("eve"));
export const addAll = (names: string[]) => email().from("ada").$each(names, (step, name) => step.to(name));
export const send = (step: Addressed) => step.send();
export const greeting = template().data({ name: "" });
export const queued = queue().push();
export const local = server.host("localhost");
export const pickLogin = login.kind;

console.log(send(maybeTwo), greeting.render({ name: "a" }).name, queued.flush(), local.port(1).build().port);
try {
  email().$dynamic().send();
} catch (error) {
  console.log(error instanceof OrderError);
}`;

// A third sees only the second one's declarations. Were any of them `any`, a mistake would compile.
const rightUses = [
  'const sent: string = steps.draft.to("bob").send();',
  'const name: string = steps.greeting.render({ name: "a" }).name;',
  'const token: string = steps.pickLogin("token").token("t").build().token;',
];
const mistakes = {
  "steps.start().send();": "Property 'send' does not exist",
  'steps.draft.to("bob").from("ada");': "Property 'from' does not exist",
  "steps.maybeTwo.to(1);": "not assignable to parameter of type 'string'",
  "steps.addAll([]).send();": "Property 'send' does not exist",
  "steps.send(steps.draft);": "not assignable to parameter of type",
  "steps.greeting.render({ name: 1 });": "'number' is not assignable to type 'string'",
  "steps.queued.flush().push();": "Property 'push' does not exist on type 'string'",
  "steps.local.build();": 'MissingFields<"port">',
  'steps.pickLogin("token").build();': 'MissingFields<"token">',
};
const thirdProject = {
  "third/use.ts": [
    'import * as steps from "../dist/steps.js";',
    ...rightUses,
    ...Object.keys(mistakes),
  ].join("\n"),
  "third/tsconfig.json": JSON.stringify({
    compilerOptions: { ...consumerOptions, skipLibCheck: false },
  }),
};

/** What a hover shows for the name at the end of `source`. */
function documentationOfLastName(folder, source) {
  const path = join(folder, "hover.ts");
  writeFiles(folder, { "hover.ts": source });
  const { options } = ts.convertCompilerOptionsFromJson(consumerOptions, folder);
  const program = ts.createProgram([path], options);
  const checker = program.getTypeChecker();
  const { name } = program.getSourceFile(path).statements.at(-1).expression;
  return ts.displayPartsToString(
    checker.getSymbolAtLocation(name).getDocumentationComment(checker),
  );
}

function declarationsIn(folder) {
  const files = readdirSync(join(folder, "dist")).filter((name) => /\.d\.m?ts$/.test(name));
  return files.map((name) => readFileSync(join(folder, "dist", name), "utf8")).join("\n");
}

const inferred = libraryFiles(manualEntries.inferred, () => "");
const annotated = libraryFiles(manualEntries.annotated, (type) => `: ${type}`);

describe.each([
  ["tsdown", inferred, {}, Object.keys(packageManagers)],
  ["isolatedDeclarations", annotated, { options: { isolatedDeclarations: true } }, ["pnpm"]],
  ["tsup", inferred, { bundler: "tsup" }, ["npm"]],
])("a library built with %s", (name, files, settings, installers) => {
  let library = {};
  beforeAll(async () => {
    library = await publish(name, files, settings);
  });

  test("packs to under 100 kB, and imports nothing", () => {
    expect(statSync(library.tarball).size).toBeLessThan(100_000);
    expect(declarationsIn(library.folder)).toContain("declare const email");
    expect(declarationsIn(library.folder)).not.toMatch(/^(import|export) .*from |\bimport\(/m);
  });

  test("has its methods in TypeDoc's output", async () => {
    expect(await documentedMethods(library)).toMatchObject({
      from: "Names the sender.",
      to: "Adds a recipient.",
      send: "Sends the email.",
      data: "Names what fills it.",
    });
  });

  describe.each(installers)("installed by %s", (packageManager) => {
    let folder = "";
    beforeAll(async () => {
      folder = await projectUsing(library, packageManager, { "src/steps.ts": steps });
      writeFiles(folder, thirdProject);
    });

    test("brings no other package, and shows the methods' JSDoc", () => {
      const installed = readdirSync(join(folder, "node_modules")).filter((one) => one[0] !== ".");
      expect(installed).toEqual(["mailer"]);
      expect(documentationOfLastName(folder, 'import { email } from "mailer"; email().from')).toBe(
        "Names the sender.",
      );
    });

    test.each(packageManager === installers[0] ? compilersFromOldest : ["7"])(
      "runs, and its steps can be exported again on TypeScript %s",
      async (version) => {
        rmSync(join(folder, "dist"), { recursive: true, force: true });
        expect(await tsc(version, folder)).toBe("");
        expect(declarationsIn(folder)).not.toMatch(/\bany\b/);
        expect(await run(folder, process.execPath, ["dist/steps.js"])).toBe(
          "From: ada, To: bob, To: eve a flushed 1\ntrue\n",
        );

        const errors = diagnosticsIn(await tsc(version, join(folder, "third")));
        expect(errors.map(({ message }) => message)).toEqual(
          Object.values(mistakes).map((quoted) => expect.stringContaining(quoted)),
        );
      },
    );
  });
});

describe("the exports that the manual asks for are needed", () => {
  const draft = {
    "src/draft.ts": 'import { email } from "mailer"; export const draft = email().from("a");',
  };
  const without = (line) => {
    expect(manualEntries.inferred).toContain(line);
    return { "src/index.ts": manualEntries.inferred.replace(line, "") };
  };

  test("the class", async () => {
    const library = await publish("no-class", without("export type { Email };"));
    const folder = await projectUsing(library, "npm", draft);
    expect(await tsc("5.9", folder)).toBe("");
    expect(declarationsIn(folder)).toMatch(/from\(address: string\): .*any;/);
    expect(await tsc("7", folder)).toContain("TS4094");
    expect(await documentedMethods(library)).not.toHaveProperty("from");
  });

  test("Step", async () => {
    const library = await publish(
      "no-step",
      without('export type { Step, StepAfter } from "stepchain";'),
    );
    const folder = await projectUsing(library, "pnpm", draft);
    expect(await tsc("5.9", folder)).toMatch(/cannot be named|private/);
    expect(await tsc("7", folder)).toMatch(/cannot be named|private/);
  });
});
