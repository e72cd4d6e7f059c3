import { beforeEach, describe, expect, test } from "vitest";
import { bothWays } from "./support/compare.js";
import { onEach } from "./support/databases.js";
import { range, updating } from "./support/updates.js";

// Each case here is one where a naive batch differs from one-by-one.

const eighteen = range(18);
const setV = (ids) => ids.map((id, at) => [id, { v: at + 1 }]);
const by = (name, keys) => setV(keys.map((key) => ({ [name]: key })));

onEach(["better-sqlite3", "PGlite", "pg", "mysql2", "Kysely on MySQL"], (db) => {
  let table: string;
  let count = 0;
  beforeEach(() => {
    table = `t${count++}`;
  });
  const batches = db.engine !== "sqlite";

  /** `@` stands for the table's name. */
  const script = (sql) => db.script(sql.replaceAll("@", table));
  const create = (columns, row, after = "") =>
    script(
      `CREATE TABLE @ (${columns}) ${after}; INSERT INTO @ VALUES ${eighteen.map((id) => `(${row(id)})`)}`,
    );
  const compare = (rows, options) => bothWays(db, table, rows, options);

  test("rows that set different columns are batched, and a repeated key keeps its last value", async () => {
    await create("id int PRIMARY KEY, v int, w int", (id) => `${id}, 0, 0`);
    const rows = eighteen.map((id) => [id, id % 2 ? { v: 1 } : { w: 1, v: 2 }]);
    const { data, batched } = await compare([...rows, [1, { v: 9 }], ...rows.slice(1)]);
    expect([data[0], data[1], batched]).toEqual([
      { id: 1, v: 9, w: 0 },
      { id: 2, v: 2, w: 1 },
      batches,
    ]);
  });

  test("a missing key beside one that matches twice does not cancel out", async () => {
    await create("id int PRIMARY KEY, k int, v int", (id) => `${id}, ${Math.min(id, 17)}, 0`);
    expect(await compare(by("k", eighteen))).toMatchObject({
      code: "STEPCHAIN_AMBIGUOUS_KEY",
      key: { k: 17 },
    });
    expect(await compare(by("k", range(16)))).toMatchObject({ rowsUpdated: 16, batched: batches });
  });

  test("two spellings of a key in rows of different shapes keep their order", async () => {
    await create("id int PRIMARY KEY, v int, w int", (id) => `${id}, 0, 0`);
    const { data } = await compare([
      ...setV(range(16, 2)),
      ["01", { w: 1, v: 50 }],
      [1, { v: 60 }],
    ]);
    expect(data[0]).toEqual({ id: 1, v: 60, w: 1 });
  });

  test("unique values shift and swap only in an order that is valid row by row", async () => {
    await create("id int PRIMARY KEY, v int UNIQUE", (id) => `${id}, ${id}`);
    const shift = (step) => eighteen.map((id) => [id, { v: id + step }]);
    expect(await compare(shift(1).reverse())).toMatchObject({ rowsUpdated: 18 });
    expect(await compare(shift(1))).toMatchObject({ key: { id: 1 } });
    expect(await compare(shift(-1))).toMatchObject({ rowsUpdated: 18 });
    expect(await compare(shift(-1).reverse())).toMatchObject({ key: { id: 18 } });
    const swap = [[1, { v: 0 }], [2, { v: 1 }], [1, { v: 2 }], ...shift(0).slice(2)];
    expect((await compare(swap)).data.slice(0, 2)).toEqual([
      { id: 1, v: 2 },
      { id: 2, v: 1 },
    ]);
  });

  test("so do values that are unique only through a generated column", async () => {
    await script(`
      CREATE TABLE @ (id int PRIMARY KEY, v int, twice int GENERATED ALWAYS AS (v * 2) STORED UNIQUE);
      INSERT INTO @ (id, v) VALUES ${eighteen.map((id) => `(${id}, ${id})`)}`);
    const rows = eighteen.map((id) => [id, { v: id - 1 }]).reverse();
    expect(await compare(rows)).toMatchObject({ key: { id: 18 } });
  });

  test("a key that an earlier row set is found, also a generated one", async () => {
    await script(`
      CREATE TABLE @ (id int PRIMARY KEY, v int, twice int GENERATED ALWAYS AS (v * 2) STORED);
      INSERT INTO @ (id, v) VALUES ${eighteen.map((id) => `(${id}, ${id * 100})`)}`);
    const moved = await compare(
      eighteen.map((step) => [step === 1 ? 1 : step * 100, { id: step * 100 + 100 }]),
    );
    expect(moved.data.at(-1)).toMatchObject({ id: 1900, v: 100 });
    const rows = eighteen.map((id) => [{ twice: id * 200 }, { v: id * 100 + 100 }]);
    expect(await compare(rows)).toMatchObject({
      code: "STEPCHAIN_AMBIGUOUS_KEY",
      key: { twice: 400 },
    });
  });

  test("self-references and cascades", async () => {
    await create(
      "id int PRIMARY KEY, code int UNIQUE, parent int, FOREIGN KEY (parent) REFERENCES @ (code) ON UPDATE CASCADE",
      (id) => `${id}, ${id}, NULL`,
    );
    const ring = eighteen.map((id) => [id, { parent: (id % 18) + 1 }]);
    expect(await compare(ring)).toMatchObject({ rowsUpdated: 18, batched: batches });
    const early = eighteen.map((id) => [
      id,
      { code: id + 100, parent: id === 18 ? null : id + 101 },
    ]);
    expect(await compare(early)).toMatchObject({ key: { id: 1 } });
  });

  test("a trigger sees the rows one by one, in call order", async () => {
    await create("id int PRIMARY KEY, v int", (id) => `${id}, 0`);
    const note = "INSERT INTO @_log VALUES (NEW.id, (SELECT sum(v) FROM @))";
    await script(
      `CREATE TABLE @_log (id int, total int);` +
        (db.engine === "postgres"
          ? `CREATE FUNCTION @() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN ${note}; RETURN NEW; END';
             CREATE TRIGGER @ AFTER UPDATE ON @ FOR EACH ROW EXECUTE FUNCTION @()`
          : `CREATE TRIGGER @ AFTER UPDATE ON @ FOR EACH ROW BEGIN ${note}; END`),
    );
    const { data } = await compare(setV([...eighteen].reverse()), {
      read: `SELECT * FROM ${table}_log ORDER BY id`,
    });
    expect(data.at(-1)).toEqual({ id: 18, total: 1 });
  });

  test.runIf(batches)("a view runs row by row", async () => {
    await create("id int PRIMARY KEY, v int UNIQUE", (id) => `${id}, ${id}`);
    await script("CREATE VIEW @_view AS SELECT * FROM @");
    const rows = eighteen.map((id) => [id, { v: id - 1 }]);
    expect(await bothWays(db, `${table}_view`, rows)).toMatchObject({
      rowsUpdated: 18,
      batched: false,
    });
  });

  test("a key that is too long finds no row", async () => {
    await create("k varchar(3) PRIMARY KEY, v int", (id) => `'k${id + 10}', 0`);
    const keys = eighteen.map((id) => `k${id + 10}`);
    expect(await compare(by("k", keys))).toMatchObject({ rowsUpdated: 18, batched: batches });
    const rows = by("k", [...keys.slice(1), "k11x"]);
    expect(await compare(rows)).toMatchObject({
      code: "STEPCHAIN_MISSING_ROW",
      key: { k: "k11x" },
    });
  });

  test("keys past 2^53 stay apart", async () => {
    const big = (id) => 2n ** 60n + BigInt(id);
    await create("id bigint PRIMARY KEY, v int", (id) => `${big(id)}, 0`);
    const read = `SELECT v FROM ${table} ORDER BY id`;
    const outcome = await compare(setV(eighteen.map(big)), { read });
    expect(outcome).toMatchObject({ data: eighteen.map((v) => ({ v })), batched: batches });
  });

  test.runIf(batches)("keys of bytes and dates", async () => {
    const [type, literal] =
      db.engine === "mysql" ? ["varbinary(4)", "x'ff%'"] : ["bytea", "'\\xff%'"];
    await create(
      `b ${type}, day date, v int`,
      (id) => `${literal.replace("%", id + 10)}, '2020-01-${id + 10}', 0`,
    );
    const keys = eighteen.map((id) => ({
      b: Buffer.from(`ff${id + 10}`, "hex"),
      day: `2020-01-${id + 10}`,
    }));
    expect(await compare(setV(keys))).toMatchObject({ rowsUpdated: 18, batched: true });
  });

  describe.runIf(db.engine === "postgres")("on PostgreSQL", () => {
    test("a domain does not round a key", async () => {
      await script("CREATE DOMAIN @_tenths AS numeric(5, 1)");
      await create("k @_tenths PRIMARY KEY, v int", (id) => `${id}, 0`);
      expect(await compare(by("k", [...range(17), 18.04]))).toMatchObject({ key: { k: 18.04 } });
    });

    test("a skipped row's value is still checked", async () => {
      await create("id int PRIMARY KEY, v varchar(3)", (id) => `${id}, ''`);
      const rows = [...setV(eighteen), [99, { v: "long" }]];
      expect(await compare(rows, { onMissingRow: "skip" })).toMatchObject({ key: { id: 99 } });
    });

    test.each([
      "CREATE UNIQUE INDEX ON @ (abs(v))",
      "ALTER TABLE @ ADD UNIQUE (v) DEFERRABLE",
      "ALTER TABLE @ ADD EXCLUDE (v WITH =)",
    ])("%s keeps the order", async (constraint) => {
      await create("id int PRIMARY KEY, v int", (id) => `${id}, ${id}`);
      await script(constraint);
      expect(await compare(eighteen.map((id) => [id, { v: id - 1 }]))).toMatchObject({
        rowsUpdated: 18,
        batched: false,
      });
    });

    test("so does the condition of a partial unique index", async () => {
      await create("id int PRIMARY KEY, team int, lead boolean", (id) => `${id}, 1, ${id === 1}`);
      await script("CREATE UNIQUE INDEX ON @ (team) WHERE lead");
      const rows = eighteen.map((id) => [id, { lead: id === 18 }]);
      expect(await compare(rows)).toMatchObject({ rowsUpdated: 18, batched: false });
      expect(await compare(rows.reverse())).toMatchObject({ key: { id: 18 } });
    });

    test("a partitioned table is batched, but not for its partition key or a partition's unique column", async () => {
      await script(`
        CREATE TABLE @ (id int, zone int, v int, u int) PARTITION BY LIST (zone);
        CREATE TABLE @_0 PARTITION OF @ FOR VALUES IN (0);
        CREATE TABLE @_1 PARTITION OF @ (u UNIQUE) FOR VALUES IN (1);
        INSERT INTO @ SELECT id, id % 2, 0, id FROM generate_series(1, 18) AS id`);
      const setting = (values) => compare(eighteen.map((id) => [id, values(id)]));
      expect(await compare(setV(eighteen))).toMatchObject({ rowsUpdated: 18, batched: true });
      expect(await setting(() => ({ zone: 1 }))).toMatchObject({ rowsUpdated: 18, batched: false });
      expect(await setting((id) => ({ u: -id }))).toMatchObject({
        rowsUpdated: 18,
        batched: false,
      });
    });

    test("a child table's row counts as a second match, whatever the primary key", async () => {
      await create("id int PRIMARY KEY, v int", (id) => `${id}, 0`);
      await script("CREATE TABLE @_child () INHERITS (@); INSERT INTO @_child VALUES (2, 0)");
      expect(await compare(setV(range(18, 2)))).toMatchObject({ code: "STEPCHAIN_AMBIGUOUS_KEY" });
    });

    test("a table may be named like a type", async () => {
      table = "date";
      await create("id int PRIMARY KEY, v int", (id) => `${id}, 0`);
      expect(await compare(setV(eighteen))).toMatchObject({ rowsUpdated: 18, batched: true });
    });

    test("the right to update a column is enough", async () => {
      await create("id int PRIMARY KEY, v int", (id) => `${id}, 0`);
      // The role goes away with the transaction.
      const role = `${db.name ?? "stepchain"}_writer`;
      await db.inCallers(async (driver, query) => {
        await query(`CREATE ROLE ${role}`);
        await query(`GRANT USAGE ON SCHEMA ${db.name ?? "public"} TO ${role}`);
        await query(`GRANT SELECT (id), UPDATE (v) ON ${table} TO ${role}`);
        await query(`SET LOCAL ROLE ${role}`);
        expect(await updating(driver, table, setV(eighteen)).execute()).toEqual({
          rowsUpdated: 18,
        });
        return false;
      });
    });
  });

  describe.runIf(db.engine === "mysql")("on MySQL", () => {
    test("a key set under another case does not move the later columns", async () => {
      await create("id int PRIMARY KEY, k int, v int", (id) => `${id}, ${id}, 0`);
      const { data } = await compare(eighteen.map((k) => [{ k }, { K: k + 100, v: 1, V: k }]));
      expect(data[17]).toEqual({ id: 18, k: 118, v: 18 });
    });

    test("a number matches only the string of its digits", async () => {
      await create("k varchar(5) PRIMARY KEY, v int", (id) => `'${id === 18 ? "017" : id}', 0`);
      expect(await compare(by("k", range(17)))).toMatchObject({ rowsUpdated: 17, batched: true });
      expect(await compare(by("k", eighteen))).toMatchObject({
        code: "STEPCHAIN_MISSING_ROW",
        key: { k: 18 },
      });
    });

    test("a cascade from a column that is not unique keeps the order", async () => {
      await create("id int PRIMARY KEY, v int, INDEX (v)", (id) => `${id}, ${id}`);
      await script(`
        CREATE TABLE @_child (v int, FOREIGN KEY (v) REFERENCES @ (v) ON UPDATE CASCADE);
        INSERT INTO @_child VALUES (1)`);
      const rows = eighteen.map((id) => [id, { v: id + 1 }]).reverse();
      expect((await compare(rows, { read: `SELECT v FROM ${table}_child` })).data).toEqual([
        { v: 2 },
      ]);
    });

    test("a table that cannot roll back gets no row past the one at fault", async () => {
      await create("id int PRIMARY KEY, v int", (id) => `${id}, 0`, "ENGINE=MyISAM");
      const rows = setV([1, 99, ...range(16, 2)]);
      await expect(updating(db.driver, table, rows).execute()).rejects.toMatchObject({
        key: { id: 99 },
      });
      expect(await db.query(`SELECT id FROM ${table} WHERE v > 0`)).toEqual([{ id: 1 }]);
    });
  });
});
