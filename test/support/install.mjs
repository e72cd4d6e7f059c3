// `node test/support/install.mjs test lint` installs those groups of packages and the build tools, if
// any is missing or out of date. So a clone needs no step of its own.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

const { packages: locked } = readJson("package-lock.json");

/** Each group is a workspace. This gives its folder. */
const groups = {
  start: "test/dependencies/start",
  test: "test/dependencies",
  all: "test/dependencies/all",
  bench: "test/dependencies/bench",
  lint: "test/dependencies/lint",
};

// `npm ls` cannot tell: it finds nothing amiss in a workspace that is not installed at all.
function isInstalled(workspace) {
  return Object.keys(locked[workspace].devDependencies).every((name) => {
    const nested = `${workspace}/node_modules/${name}`;
    const folder = nested in locked ? nested : `node_modules/${name}`;
    const manifest = join(folder, "package.json");
    return existsSync(manifest) && readJson(manifest).version === locked[folder].version;
  });
}

function install(workspaces) {
  // Where better-sqlite3 finds no prebuilt binary it compiles SQLite, and most of that time goes to
  // the optimiser. Only the benchmarks need its work.
  const unoptimised = workspaces.includes(groups.bench) ? {} : { CFLAGS: "-O0", CXXFLAGS: "-O0" };
  // By name, because a folder would also pick the workspaces below it.
  const picked = workspaces.map((workspace) => `--workspace=${locked[workspace].name}`);
  const scope = picked.length > 0 ? ["--workspaces", "--include-workspace-root", ...picked] : [];
  // With a log level, because `npm test --silent` would also hide why an install failed.
  const command = ["npm ci --include=dev --loglevel=error", ...scope].join(" ");
  const env = { JOBS: "max", ...unoptimised, ...process.env };
  // Through a shell, because on Windows `npm` is a batch file.
  return spawnSync(command, { shell: true, stdio: "inherit", env }).status ?? 1;
}

const wanted = process.argv.slice(2).map((name) => {
  if (Object.hasOwn(groups, name)) return groups[name];
  throw new Error(`"${name}" is no group of packages. They are: ${Object.keys(groups).join(", ")}`);
});

// npm writes this file last, so an install that was cut short has none.
const isWhole = existsSync("node_modules/.package-lock.json");

if (!isWhole || !["", ...wanted].every(isInstalled)) {
  // `npm ci` starts afresh, and must not take away what another command has installed.
  const needed = (workspace) => wanted.includes(workspace) || isInstalled(workspace);
  process.exitCode = install(Object.values(groups).filter(needed));
}
