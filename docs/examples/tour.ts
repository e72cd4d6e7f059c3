// What `npm start` runs: a transaction on an in-memory database, then two wrong orders.
import { fileURLToPath } from "node:url";
import { PGlite } from "@electric-sql/pglite";
import { pglite, transaction } from "stepchain/transaction";
import ts from "typescript";
import type { Schema } from "./schema.js";

// PGlite is PostgreSQL in WebAssembly: it needs no server and no native code.
const db = await PGlite.create();
await db.exec(`
  CREATE TABLE table1 (id INTEGER PRIMARY KEY, c1 INTEGER, c2 INTEGER);
  CREATE TABLE table2 (id INTEGER PRIMARY KEY, c3 TEXT);
  INSERT INTO table1 VALUES (12, 0, 0), (45, 0, 0);
  INSERT INTO table2 VALUES (33, 'old');
`);

async function showRows(title: string): Promise<void> {
  console.log(`\n${title}`);
  for (const table of ["table1", "table2"]) {
    console.log(table);
    console.table((await db.query(`SELECT * FROM ${table} ORDER BY id`)).rows);
  }
}

await showRows("Before");

// biome-ignore format: the indentation shows the structure
const update = transaction<Schema>(pglite(db))
  .updateTable("table1")
    .row(12).column("c1", 128).column("c2", 256)
    .row(45).column("c2", 512)
  .updateTable("table2")
    .row(33).column("c3", "String")
  .getTransaction();

const { rowsUpdated } = await update.execute();
console.log(`\nUpdated ${rowsUpdated} rows in one transaction.`);

await showRows("After");
await db.close();

console.log("\nWhat the compiler says to two wrong orders:\n");
const program = ts.createProgram([fileURLToPath(new URL("wrong-orders.ts", import.meta.url))], {
  module: ts.ModuleKind.NodeNext,
  strict: true,
  skipLibCheck: true,
  noEmit: true,
});
const format = process.stdout.isTTY
  ? ts.formatDiagnosticsWithColorAndContext
  : ts.formatDiagnostics;
console.log(format(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({})));
