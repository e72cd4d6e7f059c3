// Installs as install.mjs does, with the same arguments, and then leaves a new build in dist.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
await import("./install.mjs");

// An install ends by running `preprepare`, which builds.
if (!process.exitCode && !existsSync("dist")) {
  process.exitCode =
    spawnSync("npm run preprepare --silent", { shell: true, stdio: "inherit" }).status ?? 1;
}
