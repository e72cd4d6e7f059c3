import { setFlagsFromString } from "node:v8";
import Database from "better-sqlite3";
import { do_not_optimize, measure } from "mitata";
import { fluent } from "stepchain";
import { fluent as uncheckedFluent } from "stepchain/unchecked";
import { bundle } from "./bundle.js";
import { median } from "./figures.js";

// A 10-call chain, checked and unchecked, after eight other builders have been made hot.

// V8 may decide, by chance, to allocate a class's objects in the old heap, which is 30 times slower.
setFlagsFromString("--no-allocation-site-pretenuring");

/** Does what a builder usually does: it collects its arguments. */
class Collecting {
  tables = [];
  rows;
  columns;
  updateTable(name) {
    this.rows = [];
    this.tables.push({ name, rows: this.rows });
    return this;
  }
  row(id) {
    this.columns = [];
    this.rows.push({ id, columns: this.columns });
    return this;
  }
  column(name, value) {
    this.columns.push({ name, value });
    return this;
  }
  getTransaction() {
    return this.tables;
  }
}

/** The worst case: its methods do next to nothing, so only the check is left to measure. */
class Counting {
  sum = 0;
  updateTable(name) {
    this.sum += name.length;
    return this;
  }
  row(id) {
    this.sum += id;
    return this;
  }
  column(_name, value) {
    this.sum += value;
    return this;
  }
  getTransaction() {
    return this.sum;
  }
}

// Each chain is compiled from text so that it is its own code, as it would be in a program.
const compiled = (calls, start, argument) =>
  new Function("start", "argument", `return (n) => start(argument)${calls}`)(start, argument);

for (let other = 0; other < 8; other++) {
  const [first, more, last] = ["first", "more", "last"].map((name) => name + other);
  const Other = new Function(`return class {
    field${other} = 0;
    ${first}(n) { this.field${other} = n; return this; }
    ${more}(n, m) { this.field${other} += n + m; return this; }
    ${last}() { return this.field${other}; }
  }`)();
  const chain = compiled(
    `.${first}(n).${more}(n, 1).${more}(n, 2).${last}()`,
    fluent(Other, `${first} ${more}+ ${last}`),
  );
  for (let round = 0; round < 200_000; round++) do_not_optimize(chain(round));
}

const tenCalls = `.updateTable("a").row(n).column("x", n).column("y", 2).row(2).column("x", 3)
  .updateTable("b").row(3).column("z", n).getTransaction()`;

async function nanoseconds(chain) {
  let round = 0;
  return (await measure(() => do_not_optimize(chain(round++ & 1023)), { min_cpu_time: 2e8 })).p50;
}

// The package does not export the transaction's class, so it is bundled from the source.
const source = bundle(`
  export { TransactionBuilder } from "./src/transaction/chain/transaction-builder.ts";
  export { sqlite } from "./src/transaction/index.ts";`);
const { TransactionBuilder, sqlite } = await import(
  `data:text/javascript,${encodeURIComponent(source)}`
);
const driver = sqlite(new Database(":memory:"));

console.log("\nA 10-call chain, with eight other builders in use");
// A class whose methods have not yet run on instances of another shape. tsx adds calls of `__name`.
const copyOf = (Class) => new Function("__name", `return ${Class}`)(() => {});

const cases = [
  ["TransactionBuilder", TransactionBuilder, fluent],
  ["Collecting", Collecting, fluent],
  ["Counting", Counting, fluent],
  ["Collecting, by stepchain/unchecked", copyOf(Collecting), uncheckedFluent],
];
for (const [name, Class, wrap] of cases) {
  const Plain = wrap === fluent ? Class : Collecting;
  const construct = new Function("Class", `return (driver) => new Class(driver) // ${name}`)(Plain);
  const plain = compiled(`${tenCalls} // plain ${name}`, construct, driver);
  const order = "(updateTable (row column+)+)+ getTransaction";
  const wrapped = compiled(`${tenCalls} // ${name}`, wrap(Class, order), driver);
  const runs = [];
  for (let run = 0; run < 7; run++)
    runs.push([await nanoseconds(plain), await nanoseconds(wrapped)]);
  const [before, after] = [0, 1].map((side) => median(runs.map((run) => run[side])).toFixed(0));
  const ratio = median(runs.map(([one, other]) => other / one)).toFixed(2);
  console.log(`  ${name}: ${before} ns as a plain class, ${after} ns with the order, ${ratio}x`);
}
