import { join } from "node:path";
import { inject } from "vitest";
import { root } from "../support/project.js";
import { run } from "./run.js";

const installed = (path) => join(root, "node_modules", path);
const cache = (name) => join(inject("outside"), `${name}-cache`);

/** Each of these runs a tool in a folder, with a cache of its own and no calls to its maker. */
export const bun = (folder, args) =>
  run(folder, installed("bun/bin/bun.exe"), args, {
    BUN_INSTALL_CACHE_DIR: cache("bun"),
    DO_NOT_TRACK: "1",
  });

export const yarn4 = (folder, args, nodeLinker) =>
  run(folder, process.execPath, [installed("@yarnpkg/cli-dist/bin/yarn.js"), ...args], {
    YARN_GLOBAL_FOLDER: cache("yarn4"),
    YARN_ENABLE_NETWORK: "false",
    YARN_ENABLE_TELEMETRY: "false",
    YARN_TS_ENABLE_AUTO_TYPES: "false",
    YARN_NODE_LINKER: nodeLinker,
  });

const yarn1 = (folder, args) =>
  run(folder, process.execPath, [installed("yarn/bin/yarn.js"), ...args, "--offline"], {
    YARN_CACHE_FOLDER: cache("yarn1"),
    YARN_DISABLE_SELF_UPDATE_CHECK: "true",
  });

const pnpm = (folder, args) =>
  run(folder, process.execPath, [
    installed("pnpm/bin/pnpm.cjs"),
    ...args,
    "--store-dir",
    cache("pnpm"),
  ]);

/** How each package manager adds a tarball to the `node_modules` of a folder. */
export const packageManagers = {
  npm: (folder, tarball) => run(folder, "npm", ["install", tarball]),
  pnpm: (folder, tarball) => pnpm(folder, ["add", tarball]),
  yarn1: (folder, tarball) => yarn1(folder, ["add", tarball]),
  yarn4: (folder, tarball) => yarn4(folder, ["add", tarball], "node-modules"),
  bun: (folder, tarball) => bun(folder, ["add", tarball]),
};
