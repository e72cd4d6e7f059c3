import { Builder } from "builder-pattern";
import { do_not_optimize, measure } from "mitata";
import { builder } from "stepchain";
import { median } from "./figures.js";

// Five fields and `build()`, after eight other shapes have been made hot in both libraries.

// Each chain is compiled from text so that it is its own code, as it would be in a program.
const compiled = (start, calls) =>
  new Function("start", `return (n) => start()${calls}.build() // ${start.name}`)(start);

for (let other = 0; other < 8; other++) {
  for (const start of [Builder, builder]) {
    const chain = compiled(start, `.first${other}(n).second${other}("a").third${other}(true)`);
    for (let round = 0; round < 100_000; round++) do_not_optimize(chain(round));
  }
}

async function nanoseconds(chain) {
  let round = 0;
  return (await measure(() => do_not_optimize(chain(round++ & 1023)), { min_cpu_time: 2e8 })).p50;
}

const fiveFields = '.id(n).name("Ada").email("ada@example.com").age(36).admin(true)';
const [theirs, ours] = [Builder, builder].map((start) => compiled(start, fiveFields));

const runs = [];
for (let run = 0; run < 7; run++) runs.push([await nanoseconds(theirs), await nanoseconds(ours)]);
const [before, after] = [0, 1].map((side) => median(runs.map((run) => run[side])).toFixed(0));
const ratio = median(runs.map(([one, other]) => other / one)).toFixed(2);

console.log("\nAn object builder with five fields, with eight other shapes in use");
console.log(`  builder: ${after} ns, builder-pattern: ${before} ns, ${ratio}x`);
