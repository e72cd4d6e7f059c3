import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { node } from "../support/examples.js";

const url = new URL("application.js", import.meta.url);

export const application = fileURLToPath(url);

/** What the application sees in Node, with no build at all. */
export async function unbundled() {
  const program = `globalThis.report = (seen) => console.log(JSON.stringify(seen)); import("${url}")`;
  return JSON.parse(await node("--eval", program));
}

/** The application and the built package as one script. */
export function bundled(options) {
  const settings = { entryPoints: [application], bundle: true, write: false, logLevel: "error" };
  return buildSync({ ...settings, ...options }).outputFiles[0].text;
}

// A build tool lowers syntax, and supplies none of these.
const withoutNewerBuiltIns = `
  for (const owner of [Array.prototype, String.prototype]) {
    for (const name of ["at", "findLast", "findLastIndex", "replaceAll", "toSorted", "with"]) delete owner[name];
  }
  delete Object.hasOwn;
  delete Promise.any;
  delete globalThis.WeakRef;`;

/** What a script reports in an engine of ES2020. One that hangs is an error. */
export function reportOf(script) {
  return new Promise((report, reject) => {
    setTimeout(() => reject(new Error("The application hangs")), 30_000).unref();
    runInNewContext(`${withoutNewerBuiltIns}(function () { ${script}\n})()`, {
      report,
      setTimeout,
    });
  }).then((seen) => [...seen]);
}
