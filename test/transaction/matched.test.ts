import { beforeEach, describe, expect, test } from "vitest";
import { everySetup, onEach } from "./support/databases.js";
import { createItems, failureOf, settingN, sumOfN, updating } from "./support/updates.js";

// A row counts if its key matched, also where the engine's own count leaves it out.

onEach(everySetup, (db) => {
  beforeEach(async () => {
    await db.script("DROP VIEW IF EXISTS shown");
    await createItems(db, 20);
  });

  /** Expects the same of rows that change and rows that do not, and of keys that are bad. */
  async function expectMatchesCounted(table) {
    const run = (rows, options) => updating(db.driver, table, rows).execute(options);
    for (const batch of [true, false, "any-order"]) {
      await db.script("UPDATE items SET n = parity");
      expect(await run(settingN(20), { batch })).toEqual({ rowsUpdated: 20 });
      expect(await run(settingN(22), { batch, onMissingRow: "skip" })).toEqual({ rowsUpdated: 20 });
      expect(await failureOf(run(settingN(21), { batch }))).toMatchObject({
        code: "STEPCHAIN_MISSING_ROW",
        key: { id: 21 },
      });
      expect(await sumOfN(db.query)).toBe(20);
    }
    // Of the ten rows that this key matches, only one would change.
    await db.script("UPDATE items SET n = 0 WHERE id = 2");
    expect((await failureOf(run([[{ parity: 0 }, { n: 1 }]]))).message).toContain(
      "matches 10 rows",
    );
    expect(await sumOfN(db.query)).toBe(19);
  }

  test("a table", () => expectMatchesCounted("items"));

  describe.runIf(db.engine === "sqlite")("on SQLite", () => {
    const view = `CREATE VIEW shown AS SELECT * FROM items;
      CREATE TRIGGER through INSTEAD OF UPDATE ON shown BEGIN UPDATE items SET id = NEW.id, n = NEW.n WHERE id = OLD.id; END`;

    test("a view with an INSTEAD OF trigger, also where the key changes", async () => {
      await db.script(view);
      await expectMatchesCounted("SHOWN");
      expect(await updating(db.driver, "main.shown", [[1, { id: 99 }]]).execute()).toEqual({
        rowsUpdated: 1,
      });
    });

    test("a trigger that ignores a row that would not change", async () => {
      await db.script(
        "CREATE TEMP TRIGGER same BEFORE UPDATE ON items WHEN OLD.n = NEW.n BEGIN SELECT RAISE(IGNORE); END",
      );
      await expectMatchesCounted("items");
    });
  });

  describe.runIf(db.engine === "postgres")("on PostgreSQL", () => {
    const trigger = (when, body) => `
      CREATE OR REPLACE FUNCTION passing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN ${body}; END';
      CREATE TRIGGER passing ${when} FOR EACH ROW EXECUTE FUNCTION passing()`;

    test.each([
      "CREATE TRIGGER same BEFORE UPDATE ON items FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()",
      trigger("BEFORE UPDATE ON items", "IF NEW.n = OLD.n THEN RETURN NULL; END IF; RETURN NEW"),
    ])("a trigger that skips a row that would not change (%#)", async (sql) => {
      await db.script(sql);
      await expectMatchesCounted("items");
    });

    test("a view of a view of a table whose trigger skips such a row", async () => {
      await db.script(`
        CREATE TRIGGER same BEFORE UPDATE ON items FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
        CREATE VIEW inner_view AS SELECT * FROM items;
        CREATE VIEW shown AS SELECT * FROM inner_view`);
      await expectMatchesCounted("shown");
      await db.script("DROP VIEW shown, inner_view");
    });

    test("a view whose INSTEAD OF trigger returns nothing", async () => {
      await db.script(`CREATE VIEW shown AS SELECT DISTINCT * FROM items;
        ${trigger("INSTEAD OF UPDATE ON shown", "UPDATE items SET n = NEW.n WHERE id = OLD.id; RETURN NULL")}`);
      await expectMatchesCounted("shown");
    });
  });
});
