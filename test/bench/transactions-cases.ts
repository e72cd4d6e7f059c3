// Updates 5,000 rows in each of several ordinary schemas, beside a plain loop in one transaction.
// It measures the server that its argument names, and prints the figures as JSON. A second argument
// picks the cases with those words in their names.

import { randomUUID } from "node:crypto";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { mysql, postgres, transaction } from "stepchain/transaction";
import { median } from "./figures.js";

const size = 5000;
const rounds = Number(process.env.ROUNDS ?? 5);
const home = `stepchain_${randomUUID().slice(0, 8)}`;
const isPostgres = process.argv[2] === "PostgreSQL";

const client = isPostgres
  ? new pg.Client({ connectionString: process.env.POSTGRES_URL, options: `-c search_path=${home}` })
  : await mysql2.createConnection({ uri: process.env.MYSQL_URL, multipleStatements: true });
if (isPostgres) await client.connect();
const driver = isPostgres ? postgres(client) : mysql(client);
const query = async (sql, parameters) => {
  const result = await client.query(sql, parameters);
  return isPostgres ? result.rows : result[0];
};

let statements = 0;
for (const name of isPostgres ? ["query"] : ["query", "execute"]) {
  const send = client[name].bind(client);
  client[name] = (...args) => {
    statements++;
    return send(...args);
  };
}

const ids = Array.from({ length: size }, (_, at) => ((at * 7919) % size) + 1);
const uuids = new Map(ids.map((id) => [id, randomUUID()]));
const wideColumns = Array.from({ length: 60 }, (_, at) => `c${at}`);

function create(table, { key = "int", keyOf = (id) => id, more = "" } = {}) {
  const rows = ids.toSorted((one, other) => one - other).map((id) => `('${keyOf(id)}', 0)`);
  return `CREATE TABLE ${table} (id ${key} PRIMARY KEY, name varchar(50), version int, price decimal(10, 2) ${more});
    INSERT INTO ${table} (id, version) VALUES ${rows};`;
}

const values = (id, version) => ({ name: `name ${version} ${id}`, version, price: id / 100 });
const plain = (id, version) => [["t", id, values(id, version)]];
const keyedBy = (key, keyOf) => ({
  schema: create("t", { key, keyOf }),
  changes: (id, version) => [["t", keyOf(id), values(id, version)]],
});

/** A small generator with a fixed seed, so that every run sets the same columns. */
let state = 1;
function randomColumn() {
  state = (state * 48_271) % 2_147_483_647;
  return wideColumns[state % wideColumns.length];
}

// `changes` gives `[table, key, values]` for an id. Each case sets `version` in every row of `t`.
const cases = {
  "integer key": { schema: create("t"), changes: plain },
  "uuid key": keyedBy("uuid", (id) => uuids.get(id)),
  "text key": keyedBy("varchar(40)", (id) => `key-${uuids.get(id)}`),
  "an updated_at trigger": {
    schema:
      create("t", { more: ", updated_at timestamp NULL" }) +
      (isPostgres
        ? `CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.updated_at = now(); RETURN NEW; END';
           CREATE TRIGGER touch BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION touch()`
        : "CREATE TRIGGER touch BEFORE UPDATE ON t FOR EACH ROW SET NEW.updated_at = now()"),
    changes: plain,
  },
  "row security": isPostgres && {
    // PostgreSQL's own role for writers is subject to policies, which an administrator is not.
    schema: `${create("t")} ALTER TABLE t ENABLE ROW LEVEL SECURITY; CREATE POLICY mine ON t USING (version >= 0);
      GRANT SELECT ON t TO pg_write_all_data; SET ROLE pg_write_all_data`,
    changes: plain,
  },
  "setting a unique email": {
    schema: create("t", { more: ", email varchar(60) UNIQUE" }),
    changes: (id, version) => [
      ["t", id, { ...values(id, version), email: `${id}.${version}@example.com` }],
    ],
  },
  "a patch that also sets its unchanged id": {
    schema: create("t"),
    changes: (id, version) => [["t", id, { id, ...values(id, version) }]],
  },
  "an order and its line, interleaved": {
    schema: create("t") + create("t_lines"),
    changes: (id, version) => ["t", "t_lines"].map((table) => [table, id, values(id, version)]),
  },
  "5 random columns of 60": {
    schema: create("t", {
      more: wideColumns.map((name, at) => `, ${name} ${at % 2 ? "int" : "varchar(20)"}`).join(""),
    }),
    changes(id, version) {
      const set = { version };
      while (Object.keys(set).length <= 5) set[randomColumn()] = version * size + id;
      return [["t", id, set]];
    },
  },
};

async function withLoop(changes) {
  await query("BEGIN");
  for (const [table, key, set] of changes) {
    const names = [...Object.keys(set), "id"].map(
      (name, at) => `${name} = ${isPostgres ? `$${at + 1}` : "?"}`,
    );
    await query(`UPDATE ${table} SET ${names.slice(0, -1)} WHERE ${names.at(-1)}`, [
      ...Object.values(set),
      key,
    ]);
  }
  await query("COMMIT");
}

const withStepchain = (batch) => (changes) => {
  const chain = transaction(driver);
  for (const [table, key, set] of changes) {
    chain.updateTable(table).row(key);
    for (const [name, value] of Object.entries(set)) chain.column(name, value);
  }
  return chain.getTransaction().execute({ batch });
};

let version = 0;

async function measure(way, changesOf) {
  version++;
  const changes = ids.flatMap((id) => changesOf(id, version));
  statements = 0;
  const start = performance.now();
  await way(changes);
  const figures = { time: performance.now() - start, statements };
  const [{ written }] = await query(`SELECT count(*) AS written FROM t WHERE version = ${version}`);
  if (Number(written) !== size) throw new Error("The rows were not written");
  return figures;
}

const drop = isPostgres
  ? `RESET ROLE; DROP SCHEMA IF EXISTS ${home} CASCADE`
  : `DROP DATABASE IF EXISTS ${home}`;
const table = {};
try {
  for (const [name, one] of Object.entries(cases)) {
    if (!one || !name.includes(process.argv[3] ?? "")) continue;
    await query(
      `${drop}; ${isPostgres ? `CREATE SCHEMA ${home}` : `CREATE DATABASE ${home}; USE ${home}`}; ${one.schema}`,
    );
    // The ways take turns, so that a slow spell of the machine falls on all. The first round warms up.
    const ways = [withLoop, withStepchain(true), withStepchain("any-order")];
    const runs = ways.map(() => []);
    for (let round = 0; round <= rounds; round++) {
      for (const [at, way] of ways.entries()) runs[at].push(await measure(way, one.changes));
    }
    const [loop, ...times] = runs.map((all) => median(all.slice(1).map(({ time }) => time)));
    const [byDefault, anyOrder] = times.map(
      (time, at) => `${(loop / time).toFixed(2)}x, in ${runs[at + 1][0].statements} statements`,
    );
    table[name] = { loop: `${loop.toFixed(0)} ms`, "by default": byDefault, "any-order": anyOrder };
  }
  console.log(JSON.stringify(table));
} finally {
  await query(drop);
  await client.end();
}
