import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

// Each benchmark gets its own process, so that none warms or pollutes another.
// `npm run bench -- browser completions` runs only those.

const all = [
  "type-cost",
  "import-cost",
  "completions",
  "completions-wide",
  "chain-speed",
  "chain-growth",
  "builder-speed",
  "machine",
  "browser",
  "transactions",
  "lint",
];
const chosen = process.argv.slice(2);

for (const name of chosen.length > 0 ? chosen : all) {
  const file = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  execFileSync(process.execPath, ["--import", "tsx", file], { stdio: "inherit" });
}
