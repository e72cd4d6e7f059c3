import { importedFiles, typeCost } from "../support/compiler.js";
import { median } from "./figures.js";

// What `import "stepchain"` costs a project that checks its dependencies' declarations.

const empty = "export {};";
const importing = 'import "stepchain";';
const rounds = 5;

const rows = {};
for (const version of ["5.9", "7"]) {
  const checkTime = async (source) =>
    (await typeCost(source, version, { skipLibCheck: false })).checkTime * 1000;
  // The two take turns, so that a busy moment slows both.
  const times = { empty: [], importing: [] };
  for (let round = 0; round < rounds; round++) {
    times.empty.push(await checkTime(empty));
    times.importing.push(await checkTime(importing));
  }
  rows[`TypeScript ${version}`] = {
    "empty file": `${median(times.empty).toFixed(0)} ms`,
    "with the import": `${median(times.importing).toFixed(0)} ms`,
    ratio: `${(median(times.importing) / median(times.empty)).toFixed(2)}x`,
  };
}

console.log('Check time of `import "stepchain"`, without skipLibCheck');
console.table(rows);
console.log(`  declaration files loaded: ${(await importedFiles(importing)).length}`);
