import { json } from "../../../src/transaction/index.js";

// Column types, each with values that it can store. `anyValues` are tried in all of them.

const words = ["", "a", "abc", "é😀", "a'\"", "\\", " a ", null];
const small = [0, 1, -1, 127, "12", 5n, null];
const fractions = [0, 1, 1.5, 0.1 + 0.2, -2.25, 1.005, "3.14159", 1e-7, null];
const dates = [
  new Date("2024-02-29T01:02:03.456Z"),
  new Date("2001-01-01T00:00:00Z"),
  "2020-05-06 07:08:09",
  null,
];
const bytes = [Buffer.from([]), Buffer.from([0, 255, 39]), new Uint8Array([92]), "abc", null];
const documents = [
  json({ a: [1, 'x\\"'] }),
  json(null),
  json("text"),
  json(1.5),
  json([]),
  '{ "b":  1, "b": 2 }',
  null,
];

const common = {
  smallint: small,
  int: small,
  bigint: [...small, 2n ** 63n - 1n, 2 ** 53 - 1, "9007199254740993"],
  "decimal(6, 2)": fractions,
  "decimal(40, 20)": [...fractions, 1234567890123456789n],
  real: fractions,
  "double precision": [...fractions, 1e300, 5e-324],
  boolean: [true, false, 1, 0, null],
  "char(3)": words,
  "varchar(3)": [...words, "ab     ", 12, 1.5],
  "varchar(40)": [...words, ...fractions, ...dates, true, 10n ** 18n],
  text: [...words, ...fractions, ...dates, ...documents],
  date: dates,
  time: ["01:02:03", "23:59:59.5", null],
  json: documents,
};

export const columnTypes = {
  sqlite: { ...common, blob: bytes },
  postgres: {
    ...common,
    "timestamp(0)": dates,
    timestamptz: [...dates, "infinity", new Date("-000001-01-01T00:00:00Z"), new Date(1e15)],
    interval: ["1 day", "2 hours 3 minutes", 5, null],
    "interval year": ["1 year 2 months", 3, null],
    jsonb: documents,
    bytea: bytes,
    uuid: ["a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", "A0EEBC999C0B4EF8BB6D6BB9BD380A12", null],
    "bit(3)": ["101", "000", null],
    inet: ["10.0.0.1", "::1", null],
    money: [1.5, "2", null],
    box: ["(1,1),(0,0)", null],
    int4range: ["[1,5)", "empty", null],
    "int[]": [[], [1, null], [[1], [2]], "{3}", null],
    "varchar(3)[]": [[], ["a", null, "NUL", '"\\', "{,}"], null],
    "jsonb[]": [[json({ a: 1 }), json([1])], null],
    mood: ["sad", "ok", null],
    "mood[]": [["sad", "ok"], null],
    short_text: ["a", "ab    ", "abc"],
    pair: ["(1,a)", "(,)", null],
  },
  mysql: {
    ...common,
    "tinyint unsigned": [0, 255, true, "7", null],
    "bigint unsigned": [0, 2n ** 64n - 1n, 1e15, null],
    float: fractions,
    "int NOT NULL DEFAULT 3": [1, 2, 2.5],
    datetime: dates,
    "datetime(6)": dates,
    "timestamp NOT NULL DEFAULT '2000-01-01'": dates.slice(0, -1),
    year: [2020, "1999", 0, "0", null],
    tinytext: words,
    "varchar(3) CHARACTER SET latin1": ["é", "abc", Buffer.from([233]), null],
    blob: bytes,
    "binary(3)": bytes,
    "bit(8)": [0, 1, 255, Buffer.from([7]), true, null],
    "enum('sad', 'ok', '1')": ["sad", "OK", "1", 1, true, null],
    "set('a', 'b')": ["a", "b,a", "", 3, null],
  },
};

export const customTypes = `
  CREATE TYPE mood AS ENUM ('sad', 'ok');
  CREATE TYPE pair AS (n int, s text);
  CREATE DOMAIN short_text AS varchar(3) NOT NULL DEFAULT 'x' CHECK (VALUE <> 'bad')`;

export const anyValues = [
  ...new Set([...words, ...small, ...fractions, ...dates, ...bytes, ...documents]),
  true,
  "bad",
  "abcd",
  "1x",
  "NULL",
  "x".repeat(70_000),
  Buffer.alloc(70_000, 65),
  100_000,
  2 ** 31,
  1e21,
  2n ** 62n,
];

/** The SQL that reads a column as text, so that the client's parsers hide no difference. */
export function asText(db, name, type) {
  if (db.engine === "sqlite") return `quote(${name})`;
  if (db.engine === "postgres") return `${name}::text`;
  // MariaDB shows only six digits of a FLOAT.
  return `HEX(CONCAT(${name}${type === "float" ? " + 0e0" : ""}))`;
}
