/** The SQL for a trigger that adds 1 to a column of each row that is updated, like an `updated_at`. */
export function countingTrigger(db, table, column) {
  const name = `${table}_count`;
  return {
    sqlite: `CREATE TRIGGER ${name} AFTER UPDATE ON ${table}
      BEGIN UPDATE ${table} SET ${column} = ${column} + 1 WHERE id = NEW.id; END`,
    postgres: `CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN NEW.${column} = OLD.${column} + 1; RETURN NEW; END';
      CREATE TRIGGER ${name} BEFORE UPDATE ON ${table} FOR EACH ROW EXECUTE FUNCTION ${name}()`,
    mysql: `CREATE TRIGGER ${name} BEFORE UPDATE ON ${table} FOR EACH ROW SET NEW.${column} = OLD.${column} + 1`,
  }[db.engine];
}
