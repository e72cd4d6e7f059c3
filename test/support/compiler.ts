import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { root, scratchProject } from "./project.js";

const packages = {
  "5.4": "typescript-5.4",
  "5.9": "typescript-5.9",
  "6": "typescript",
  "7": "typescript-7",
};

/** The newest release of each major version, or those that `COMPILERS=5.9,7` picks. */
export const compilers = process.env.COMPILERS?.split(",") ?? ["5.9", "6", "7"];

/** The oldest release that the package supports. */
export const oldestCompiler = "5.4";

/** `compilers` and the oldest one, unless `COMPILERS` picks others. */
export const compilersFromOldest = process.env.COMPILERS
  ? compilers
  : [oldestCompiler, ...compilers];

export function compilerFolder(version) {
  if (!Object.hasOwn(packages, version)) {
    const known = Object.keys(packages).sort().join(", ");
    throw new Error(`The tests have no TypeScript "${version}". They have ${known}`);
  }
  const folder = join(root, "node_modules", packages[version]);
  if (existsSync(folder)) return folder;
  throw new Error(`TypeScript ${version} is not installed. \`npm run test:all\` installs it`);
}

/** Runs one version's `tsc` in a folder and returns what it printed. */
export function tsc(version, folder, flags = []) {
  // A type that expands without end must fail its test, and not take the machine's memory.
  const heapLimit = "--max-old-space-size=1536";
  const command = [heapLimit, join(compilerFolder(version), "bin", "tsc"), "-p", "."];
  return new Promise((resolve, reject) => {
    const options = { cwd: folder, maxBuffer: 2 ** 28 };
    execFile(
      process.execPath,
      [...command, "--pretty", "false", ...flags],
      options,
      (error, out) =>
        // A crash prints no diagnostic, and must not pass for a clean compile.
        error && !/error TS\d+/.test(out) ? reject(error) : resolve(out),
    );
  });
}

/** Turns what `tsc` printed into `{ file, line, column, code, message }`, details included. */
export function diagnosticsIn(output) {
  const pattern = /^(?:(.+?)\((\d+),(\d+)\): )?error TS(\d+): (.*(?:\r?\n +.*)*)/gm;
  return [...output.matchAll(pattern)].map(([, file, line, column, code, message]) => ({
    file,
    line: Number(line),
    column: Number(column),
    code: Number(code),
    message,
  }));
}

/** Compiles `files` (name -> text) against the built package and returns the diagnostics. */
export async function compile(files, { version = compilers[0], options = {} } = {}) {
  using project = scratchProject(files, options);
  return diagnosticsIn(await tsc(version, project.folder));
}

/** The files that `source` makes the compiler load, other than its own `lib` files. */
export async function importedFiles(source) {
  using project = scratchProject({ "work.ts": source }, { noLib: true, lib: undefined });
  const listed = await tsc("5.9", project.folder, ["--listFilesOnly"]);
  const files = listed
    .trim()
    .split(/\r?\n/)
    .filter((file) => !file.endsWith("work.ts"));
  return files.map((file) => relative(root, file));
}

/** Instantiations, and check time in seconds, as `tsc --extendedDiagnostics` reports them. */
export async function typeCost(source, version = "5.9", options = {}) {
  using project = scratchProject({ "work.ts": source }, options);
  const output = await tsc(version, project.folder, ["--extendedDiagnostics"]);
  const figure = (name) => Number(output.match(new RegExp(`^${name}: +([\\d.]+)`, "m"))[1]);
  return {
    instantiations: figure("Instantiations"),
    checkTime: figure("Check time"),
    diagnostics: diagnosticsIn(output),
  };
}

/** The cost of `source` on TypeScript 5.9, less that of `baseline`, which only imports. */
export async function costOver({ baseline, source }) {
  const [empty, work] = await Promise.all([baseline, source].map((text) => typeCost(text)));
  return { ...work, instantiations: work.instantiations - empty.instantiations };
}
