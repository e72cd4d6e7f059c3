// Installs the dependencies if any is missing, so that a fresh clone needs no step of its own.
import { spawnSync } from "node:child_process";

const everything = "--include=dev --workspaces --include-workspace-root";

// Through a shell, because on Windows `npm` is a batch file.
const npm = (command, stdio) => spawnSync(`npm ${command} ${everything}`, { shell: true, stdio });

if (npm("ls", "ignore").status !== 0) process.exitCode = npm("ci", "inherit").status ?? 1;
