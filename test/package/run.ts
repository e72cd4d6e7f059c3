import { execFile } from "node:child_process";
import { delimiter } from "node:path";
import { promisify } from "node:util";

// `npm run` puts the checkout's tools on the path and may pass its settings on. A user has neither.
const { npm_config_workspaces, npm_config_local_prefix, ...inherited } = process.env;
const path = process.env.PATH.split(delimiter).filter(
  (folder) => !/node_modules.\.bin$/.test(folder),
);

/** Runs a command as a user would in the folder `cwd`, and returns what it printed. */
export async function run(cwd, command, args, variables = {}) {
  const env = { ...inherited, PATH: path.join(delimiter), NO_COLOR: "1", ...variables };
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}
