// What `npm start` runs: a transaction on an in-memory database, then two wrong orders.
import { fileURLToPath } from "node:url";
import Database from "better-sqlite3";
import { sqlite, transaction } from "stepchain/transaction";
import ts from "typescript";
import type { Schema } from "./schema.js";

const db = new Database(":memory:");
db.exec(`
  CREATE TABLE table1 (id INTEGER PRIMARY KEY, c1 INTEGER, c2 INTEGER);
  CREATE TABLE table2 (id INTEGER PRIMARY KEY, c3 TEXT);
  INSERT INTO table1 VALUES (12, 0, 0), (45, 0, 0);
  INSERT INTO table2 VALUES (33, 'old');
`);

function showRows(title: string): void {
  console.log(`\n${title}`);
  for (const table of ["table1", "table2"]) {
    console.log(table);
    console.table(db.prepare(`SELECT * FROM ${table}`).all());
  }
}

showRows("Before");

// biome-ignore format: the indentation shows the structure
const update = transaction<Schema>(sqlite(db))
  .updateTable("table1")
    .row(12).column("c1", 128).column("c2", 256)
    .row(45).column("c2", 512)
  .updateTable("table2")
    .row(33).column("c3", "String")
  .getTransaction();

const { rowsUpdated } = await update.execute();
console.log(`\nUpdated ${rowsUpdated} rows in one transaction.`);

showRows("After");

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
