import { execFile } from "node:child_process";
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { scratchProject } from "../../support/project.js";
import { recipeSource } from "./recipes.js";

// Runs the manual's CSV recipe on PostgreSQL, in one transaction, in a process of its own.

// The heap is collected and measured after each chunk, when its savepoint is released.
const program = `
import pg from "pg";
import { custom } from "stepchain/transaction";
import { importPrices } from "./recipe.js";

const client = new pg.Client(JSON.parse(process.argv[2]));
await client.connect();
const heaps = [];
function query(sql, parameters) {
  if (sql === "RELEASE SAVEPOINT stepchain") {
    gc();
    heaps.push(process.memoryUsage().heapUsed / 2 ** 20);
  }
  return client.query(sql, parameters);
}
const start = performance.now();
await client.query("BEGIN");
const updated = await importPrices(custom({ engine: "postgres", query }), "prices.csv");
await client.query("COMMIT");
const seconds = (performance.now() - start) / 1000;
await client.end();
console.log(JSON.stringify({ updated, heaps, seconds, peak: process.resourceUsage().maxRSS / 1024 }));`;

function* lines(count) {
  yield "sku,price\n";
  for (let n = 1; n <= count; n++) yield `item-${n},${n}.25\n`;
}

/** Gives the rows `updated`, the `seconds`, and in MiB the `heaps` after each chunk and the `peak` RSS. */
export async function importing(db, count) {
  await db.script(`
    DROP TABLE IF EXISTS products;
    CREATE TABLE products AS
      SELECT 'item-' || n AS sku, 0::numeric(12, 2) AS price FROM generate_series(1, ${count}) AS n;
    ALTER TABLE products ADD PRIMARY KEY (sku);
    ANALYZE products`);
  const files = { "recipe.js": recipeSource("importPrices"), "program.js": program };
  using project = scratchProject(files);
  await pipeline(lines(count), createWriteStream(join(project.folder, "prices.csv")));
  const command = ["--expose-gc", "program.js", JSON.stringify(db.settings)];
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: project.folder });
  return JSON.parse(stdout);
}
