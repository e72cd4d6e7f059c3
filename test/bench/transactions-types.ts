// Source texts for the type cost of 100 two-column updates over 50 tables of 20 columns.

const numbers = (count) => Array.from({ length: count }, (_, at) => at);
const types = ["number", "string", "boolean", "string | null"];
const samples = ["1", '"a"', "true", "null"];

const columns = (table) => numbers(19).map((at) => `t${table}c${at}: ${types[at % 4]};`);
const tables = numbers(50).map(
  (table) => `t${table}: { id: number; ${columns(table).join(" ")} };`,
);
const schema = `interface Schema {\n${tables.join("\n")}\n}`;

/** `write` gets a table, a key and two `[column, value]` pairs. */
function updates(write) {
  const cell = (table, at) => [`t${table}c${at % 19}`, samples[(at % 19) % 4]];
  return numbers(100)
    .map((at) => write(`t${at % 50}`, at, [cell(at % 50, at), cell(at % 50, at + 7)]))
    .join("\n");
}

function program(baseline, declared, write) {
  return { baseline, source: `${baseline}\n${schema}\n${declared}\n${updates(write)}` };
}

const withStepchain = (ending) =>
  program(
    'import { type Driver, transaction } from "stepchain/transaction";',
    "declare const driver: Driver;",
    (table, key, cells) => {
      const calls = cells.map(([name, value]) => `.column("${name}", ${value})`).join("");
      return `transaction<Schema>(driver).updateTable("${table}").row(${key})${calls}${ending(key)};`;
    },
  );

const finish = ".getTransaction().execute()";

export const stepchainUpdates = withStepchain(() => finish);

/** The last update has a wrong order. */
export const oneWrongUpdate = withStepchain((key) => (key < 99 ? finish : ".row(1).row(2)"));

export const kyselyUpdates = program(
  'import type { Kysely } from "kysely";',
  "declare const db: Kysely<Schema>;",
  (table, key, cells) => {
    const values = cells.map((cell) => cell.join(": ")).join(", ");
    return `db.updateTable("${table}").set({ ${values} }).where("id", "=", ${key}).execute();`;
  },
);
