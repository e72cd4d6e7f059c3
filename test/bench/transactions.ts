import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { engines } from "./transactions-engines.js";

// Each engine gets its own process, as in a program. The heap that one engine's rounds leave behind
// changes how often the next one's are collected.

function measure(file, engine) {
  const path = fileURLToPath(new URL(file, import.meta.url));
  return JSON.parse(String(execFileSync(process.execPath, ["--import", "tsx", path, engine])));
}

const speeds = {};
const growths = {};

for (const { name, variable } of engines) {
  if (variable && !process.env[variable]) {
    console.log(`${name}: skipped, as ${variable} is not set`);
    continue;
  }
  const { version, speed, growth } = measure("transactions-measure.ts", name);
  if (variable) {
    console.log(`\n${version}, 5,000 rows. Speed over a plain loop:`);
    console.table(measure("transactions-cases.ts", name));
    console.log(
      `${version}, by rows. From a plain loop to stepchain, and last from 1 table to 2,000:`,
    );
    console.table(measure("transactions-small.ts", name));
  }
  speeds[version] = speed;
  growths[version] = growth;
}

console.log("\n10,000 rows, building the chain included. Medians, and speed over the loop:");
console.table(speeds);
console.log("stepchain, from 10,000 rows to 100,000:");
console.table(growths);
