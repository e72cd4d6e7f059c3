import { costOver, typeCost } from "../support/compiler.js";
import { allFieldsSet, oneFieldMissing, strictBuilder } from "./builder-types.js";
import { chains, kyselyCases, orderedCases } from "./case-types.js";
import { median } from "./figures.js";
import { importOnly, programs } from "./fluent-types.js";
import { kyselyUpdates, oneWrongUpdate, stepchainUpdates } from "./transactions-types.js";

const all = {
  ...Object.fromEntries(
    Object.entries(programs).map(([name, { source }]) => [name, { baseline: importOnly, source }]),
  ),
  stepchainUpdates,
  oneWrongUpdate,
  kyselyUpdates,
  orderedCases,
  kyselyCases,
  allFieldsSet,
  oneFieldMissing,
  strictBuilder,
};

async function checkTime(source, version) {
  const times = [];
  for (let run = 0; run < 3; run++) times.push((await typeCost(source, version)).checkTime);
  return `${(median(times) * 1000).toFixed(0)} ms`;
}

const rows = {};
for (const [name, program] of Object.entries(all)) {
  const { instantiations, diagnostics } = await costOver(program);
  rows[name] = {
    instantiations,
    errors: diagnostics.length,
    "check on 5.9": await checkTime(program.source, "5.9"),
    "check on 7": await checkTime(program.source, "7"),
  };
}

console.log(
  "Type cost: instantiations on TypeScript 5.9, over a file that only imports the package",
);
console.table(rows);
for (const [one, other] of [
  ["fiveHundredCalls", "tenCalls"],
  ["stepchainUpdates", "kyselyUpdates"],
  ["allFieldsSet", "strictBuilder"],
]) {
  console.log(
    `  ${one} / ${other}: ${(rows[one].instantiations / rows[other].instantiations).toFixed(2)}x`,
  );
}
const [ordered, own] = ["orderedCases", "kyselyCases"].map((name) =>
  Math.round(rows[name].instantiations / chains),
);
console.log(`  each \`case\` chain: ${ordered} instantiations under an order, ${own} in Kysely`);
