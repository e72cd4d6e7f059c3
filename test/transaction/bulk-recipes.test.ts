import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchProject } from "../support/project.js";
import { importing } from "./support/csv-import.js";
import { onEach } from "./support/databases.js";
import { recipe } from "./support/recipes.js";
import { failureOf, range, updating } from "./support/updates.js";

const savePages = await recipe("savePages");
const reorder = await recipe("reorder");
const importPrices = await recipe("importPrices");

onEach(["better-sqlite3", "pg", "mysql2"], (db) => {
  const create = (table, columns, rows) =>
    db.script(`DROP TABLE IF EXISTS ${table}; CREATE TABLE ${table} (${columns});
      INSERT INTO ${table} VALUES ${rows.map((row) => `(${row})`)}`);

  test("of concurrent saves from one version, one wins, and a stale page saves none", async () => {
    const ids = range(12);
    const columns = "id int PRIMARY KEY, version int, title text";
    await create(
      "pages",
      columns,
      ids.map((id) => `${id}, 1, 'old'`),
    );
    const edits = (title, version) => ids.map((id) => ({ id, version, title }));
    const stored = () => db.query("SELECT * FROM pages ORDER BY id");

    const titles = ["a", "b", "c", "d"];
    const results = await Promise.all(titles.map((title) => savePages(db.driver, edits(title, 1))));
    expect(results.filter(({ saved }) => !saved)).toEqual(
      Array(3).fill({ saved: false, staleId: 1 }),
    );
    const winner = titles[results.findIndex(({ saved }) => saved)];
    expect(await stored()).toEqual(edits(winner, 2));

    const lastIsStale = edits("e", 2).with(-1, { id: 12, version: 1, title: "e" });
    expect(await savePages(db.driver, lastIsStale)).toEqual({ saved: false, staleId: 12 });
    expect(await savePages(db.driver, [])).toEqual({ saved: true });
    expect(await stored()).toEqual(edits(winner, 2));
  });

  test("cards are reordered under a unique constraint that refuses a direct swap", async () => {
    const columns = "id int PRIMARY KEY, list int, place int, UNIQUE (list, place)";
    await create("cards", columns, [...range(20).map((id) => `${id}, 1, ${id}`), "21, 2, 1"]);
    const order = async () =>
      (await db.query("SELECT id, place FROM cards WHERE list = 1 ORDER BY place")).map(
        ({ id, place }) => [id, place],
      );
    const swap = updating(db.driver, "cards", [
      [1, { place: 2 }],
      [2, { place: 1 }],
    ]);
    expect((await failureOf(swap.execute())).message).toMatch(/unique|duplicate/i);

    const reversed = range(20).reverse();
    const expected = reversed.map((id, at) => [id, at + 1]);
    await reorder(db.driver, 1, reversed);
    expect(await order()).toEqual(expected);

    const foreign = await failureOf(reorder(db.driver, 1, range(21)));
    expect(foreign.key).toEqual({ id: 21, list: 1 });
    expect(await order()).toEqual(expected);
  });

  test("a CSV file sets only prices, and a bad line in a later chunk undoes all of it", async () => {
    const skus = range(5010).map((n) => `item-${n}`);
    const columns = "sku varchar(20) PRIMARY KEY, price decimal(8, 2), name text";
    await create(
      "products",
      columns,
      skus.map((sku) => `'${sku}', 0, 'old'`),
    );
    const good = `\ufeffsku,name,price\r\n${skus.map((sku) => `${sku},"a, b",1.25\r\n`).join("")}`;
    using files = scratchProject({
      "good.csv": good,
      "unknown.csv": `${good}nothing,a,1\r\n`,
      "misspelt.csv": good.replace("price", "Price"),
    });
    const load = (driver, name) => importPrices(driver, join(files.folder, `${name}.csv`));
    const changed = async () =>
      (await db.query("SELECT sku FROM products WHERE price = 1.25 AND name = 'old'")).length;

    await expect(load(db.driver, "absent")).rejects.toThrow("ENOENT");
    await expect(load(db.driver, "misspelt")).rejects.toThrow('no column "price"');
    const error = await failureOf(db.inCallers((driver) => load(driver, "unknown")));
    expect([error.key, await changed()]).toEqual([{ sku: "nothing" }, 0]);
    expect([await load(db.driver, "good"), await changed()]).toEqual([5010, 5010]);
  });

  // CSV_ROWS=1000000 runs it at full size, and prints the figures.
  test.runIf(db.engine === "postgres")("the CSV import's memory is flat", async () => {
    const count = Number(process.env.CSV_ROWS ?? 60_000);
    const { updated, heaps, seconds, peak } = await importing(db, count);
    const [warm, highest] = [heaps[2], Math.max(...heaps)];
    if (process.env.CSV_ROWS) console.log({ count, seconds, warm, highest, peak });

    const right =
      "SELECT count(*)::int AS n FROM products WHERE price = substr(sku, 6)::int + 0.25";
    expect([updated, await db.query(right)]).toEqual([count, [{ n: count }]]);
    expect(heaps).toHaveLength(Math.ceil(count / 5000));
    expect(highest - warm).toBeLessThan(1.5);
  });
});
