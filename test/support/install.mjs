// Installs the dependencies if any is missing or out of date, so that a clone needs no step of its own.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

const { packages } = readJson("package-lock.json");
const names = Object.keys({
  ...packages[""].devDependencies,
  ...packages["test/dependencies"].devDependencies,
});

// `npm ls` cannot tell: it finds nothing amiss in a workspace that is not installed at all.
function isInstalled(name) {
  const folder = `node_modules/${name}`;
  const manifest = `${folder}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === packages[folder].version;
}

if (!names.every(isInstalled)) {
  // Through a shell, because on Windows `npm` is a batch file.
  // The scripts run this with `--silent`, which would also hide why an install failed.
  const command = "npm ci --include=dev --workspaces --include-workspace-root --loglevel=error";
  process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
}
