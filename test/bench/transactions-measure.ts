// Updates 3 columns in 10,000 rows of a 100,000-row table, each row with its own values.
// It measures the engine that its argument names, and prints the figures as JSON.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { transaction } from "stepchain/transaction";
import { median } from "./figures.js";
import { engines } from "./transactions-engines.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const tableSize = 100_000;
const rounds = Number(process.env.ROUNDS ?? 9);
let version = 0;

/** Rows spread over the table in no order, with values that no earlier run has stored. */
function changes(count) {
  version++;
  return Array.from({ length: count }, (_, at) => ({
    id: ((at * 7919) % tableSize) + 1,
    name: `name ${version} ${at}`,
    score: version * tableSize + at,
    price: (version * 100 + at) / 100,
  }));
}

function withStepchain(db, rows, options) {
  return transaction(db.driver)
    .updateTable("bench")
    .$each(rows, (step, { id, name, score, price }) =>
      step.row(id).column("name", name).column("score", score).column("price", price),
    )
    .getTransaction()
    .execute(options);
}

function withRows(db, rows) {
  return transaction(db.driver).updateTable("bench").rows(rows).getTransaction().execute();
}

function withKysely(db, rows) {
  return db.kysely.transaction().execute(async (trx) => {
    for (const { id, ...values } of rows) {
      await trx.updateTable("bench").set(values).where("id", "=", id).execute();
    }
  });
}

async function milliseconds(db, update, count) {
  const rows = changes(count);
  await db.tidy?.();
  const start = performance.now();
  await update(db, rows);
  const elapsed = performance.now() - start;

  const [stored] = await db.query(
    `SELECT sum(score) AS total FROM bench WHERE score >= ${version * tableSize}`,
  );
  const wanted = rows.reduce((sum, { score }) => sum + score, 0);
  if (Number(stored.total) !== wanted) throw new Error("The rows were not written");
  return elapsed;
}

/** The most memory still in use at any report of progress, over what the input takes. */
async function megabytes(db, count) {
  const inUse = () => {
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const rows = changes(count);
  const before = inUse();
  let peak = before;
  const onProgress = ({ rowsDone }) => {
    if (rowsDone % 10_000 === 0) peak = Math.max(peak, inUse());
  };
  await withStepchain(db, rows, { onProgress });
  return (peak - before) / 2 ** 20;
}

/** The ways take turns, so that a slow spell of the machine falls on all. */
async function medians(ways, warmUps = 3, counted = rounds) {
  const figures = ways.map(() => []);
  for (let round = 0; round < warmUps + counted; round++) {
    for (const [at, way] of ways.entries()) figures[at].push(await way());
  }
  return figures.map((all) => median(all.slice(warmUps)));
}

const ratio = (one, other) => `${(one / other).toFixed(1)}x`;

async function speedOf(db) {
  const [loop, chained, listed, byHand] = await medians(
    [withKysely, withStepchain, withRows, db.byHand].map(
      (way) => () => milliseconds(db, way, 10_000),
    ),
  );
  return {
    "Kysely loop": `${loop.toFixed(0)} ms`,
    "row and column": `${chained.toFixed(0)} ms, ${ratio(loop, chained)}`,
    rows: `${listed.toFixed(0)} ms, ${ratio(loop, listed)}`,
    "hand-written SQL": `${byHand.toFixed(0)} ms, ${ratio(loop, byHand)}`,
  };
}

async function growthOf(db) {
  const sizes = [10_000, 100_000];
  const [short, long, shortByHand, longByHand] = await medians(
    [withStepchain, db.byHand].flatMap((way) =>
      sizes.map((count) => () => milliseconds(db, way, count)),
    ),
  );
  const [small, large] = await medians(
    sizes.map((count) => () => megabytes(db, count)),
    0,
    3,
  );
  return {
    time: `${short.toFixed(0)} to ${long.toFixed(0)} ms, ${ratio(long, short)}`,
    memory: `${small.toFixed(1)} to ${large.toFixed(1)} MiB, ${ratio(large, small)}`,
    "hand-written SQL's time": ratio(longByHand, shortByHand),
  };
}

const { variable, open } = engines.find(({ name }) => name === process.argv[2]);
const db = await open(process.env[variable], tableSize);
try {
  const [speed, growth] = [await speedOf(db), await growthOf(db)];
  console.log(JSON.stringify({ version: db.version, speed, growth }));
} finally {
  await db.close();
}
