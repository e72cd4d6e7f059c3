import { exec } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "../../support/project.js";

export const folder = join(root, "test", "node22");

/** Installs the packages of test/node22, unless each is there in its version. */
export async function install() {
  const read = (...path) => JSON.parse(readFileSync(join(folder, ...path, "package.json"), "utf8"));
  const isThere = ([name, wanted]) =>
    existsSync(join(folder, "node_modules", name)) &&
    wanted.endsWith(read("node_modules", name).version);
  if (Object.entries(read().devDependencies).every(isThere)) return;
  await promisify(exec)("npm ci --include=dev --ignore-scripts=false", { cwd: folder });
}
