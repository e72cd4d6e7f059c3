import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { engines } from "./transactions-engines.js";

// Each engine gets its own process, as in a program. The heap that one engine's rounds leave behind
// changes how often the next one's are collected.

const measure = fileURLToPath(new URL("transactions-measure.ts", import.meta.url));
const speeds = {};
const growths = {};

for (const { name, variable } of engines) {
  if (variable && !process.env[variable]) {
    console.log(`${name}: skipped, as ${variable} is not set`);
    continue;
  }
  const printed = execFileSync(process.execPath, ["--import", "tsx", measure, name]);
  const { version, speed, growth } = JSON.parse(String(printed));
  speeds[version] = speed;
  growths[version] = growth;
}

console.log("\n10,000 rows, building the chain included. Medians, and speed over the loop:");
console.table(speeds);
console.log("stepchain, from 10,000 rows to 100,000:");
console.table(growths);
