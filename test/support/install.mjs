// Installs the dependencies if any is missing, so that a fresh clone needs no step of its own.
import { spawnSync } from "node:child_process";

// Through a shell, because on Windows `npm` is a batch file.
const npm = (command, stdio) => spawnSync(`npm ${command} --include=dev`, { shell: true, stdio });

if (npm("ls", "ignore").status !== 0) process.exitCode = npm("ci", "inherit").status ?? 1;
