import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compilers, compilersFromOldest, oldestCompiler, tsc } from "../../support/compiler.js";
import { unexpectedResults } from "../../support/expected-errors.js";
import { scratchProject } from "../../support/project.js";

const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: "." };

const job = `
import { type MachineSteps, machine, resume, type StepIn, unwrap } from "stepchain";
export enum State { New = "new", Done = "done" }
export declare class Job<Input> {
  constructor(input: Input);
  input: Input;
  state: State;
  run(): Promise<this>;
  result(): Input;
}
const table = { field: "state", start: "new", states: { new: { run: "*" }, done: { result: "done" } } } as const;
`;

const inferred = `${job}
export const job = machine(Job, table);
export const first = job(1);
export const run = first.run;
export const outcome = first.run();
export const load = (stored: Job<string>) => resume(job, stored);
export const ifDone = (step: StepIn<typeof job<number>>) => (step.state === State.Done ? step : undefined);
export const instance = unwrap(first);
`;

const annotated = `${job}
const made = machine(Job, table);
export const job: <Input>(input: Input) => MachineSteps<State.New, Job<Input>, typeof table> = made;
`;

// The library is CommonJS and its user is ESM, so each has its own copy of the declarations.
const user = `
import { resume, type StepIn, unwrap } from "stepchain";
import { Job, job, State } from "./library.cjs";

let step: StepIn<typeof job<number>> = job(1);
step = await step.run();
step = resume(job, step);
step = resume(job, new Job(2));
if (step.state === State.Done) step.result() satisfies number;
export const instance: Job<number> = unwrap(step);
// @ts-expect-error: Property 'result' does not exist on type 'MachineStep<State.New, Job<number>
job(1).result();
// @ts-expect-error: Type 'Job<number>' is not assignable to type 'Job<string>'
export const wrong: Job<string> = unwrap(step);
`;

async function declarationsOf(library, version, options = {}) {
  using project = scratchProject({ "library.cts": library }, { ...emitting, ...options });
  expect(await tsc(version, project.folder)).toBe("");
  const declarations = readFileSync(join(project.folder, "library.d.cts"), "utf8");
  const files = { "library.d.cts": declarations, "user.mts": user };
  expect(await unexpectedResults(files, { version, options: { skipLibCheck: false } })).toEqual([]);
  return declarations;
}

test.each(compilersFromOldest)(
  "a library can export a machine and its steps on %s",
  async (version) => {
    const declarations = await declarationsOf(inferred, version);
    const spelt = new Set(declarations.match(/\b\w+(?=<)/g));
    expect([...spelt].sort()).toEqual([
      "Job",
      "MachineStep",
      "MachineSteps",
      "Promise",
      "StepIn",
      "job",
    ]);
    expect(declarations).not.toMatch(/\b(any|infer|never)\b/);
    expect(declarations.length).toBeLessThan(3000);
  },
);

// 5.4 has no such option.
test.each(compilers.filter((one) => one !== oldestCompiler))(
  "it can with isolatedDeclarations on %s",
  async (version) => {
    const declarations = await declarationsOf(annotated, version, { isolatedDeclarations: true });
    expect(declarations).toContain("MachineSteps<State.New, Job<Input>, typeof table>");
  },
);
