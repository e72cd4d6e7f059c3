import { execFile } from "node:child_process";
import { delimiter } from "node:path";
import { promisify } from "node:util";

// `npm run` puts the checkout's tools on the path and may pass its settings on. A user has neither.
const { npm_config_workspaces, npm_config_local_prefix, ...inherited } = process.env;
const path = process.env.PATH.split(delimiter).filter(
  (folder) => !/node_modules.\.bin$/.test(folder),
);

// npm gives up when a download is cut half way, which says nothing about the package under test.
const lostRegistry = /npm error network|ECONNRESET|ETIMEDOUT/;
const mostTries = 3;

/** Runs a command as a user would in the folder `cwd`, and returns what it printed. */
export async function run(cwd, command, args, variables = {}) {
  const env = { ...inherited, PATH: path.join(delimiter), NO_COLOR: "1", ...variables };
  for (let tries = 1; ; tries++) {
    try {
      return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
    } catch (error) {
      const printed = `${error.message}\n${error.stdout}`;
      if (tries === mostTries || !lostRegistry.test(printed)) throw new Error(printed);
    }
  }
}
