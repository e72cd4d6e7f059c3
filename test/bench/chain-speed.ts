import { do_not_optimize, measure } from "mitata";
import { fluent } from "stepchain";
import { median } from "./figures.js";

// A 10-call chain, checked and unchecked, after eight other builders have been made hot.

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
const compiled = (calls, start) => new Function("start", `return (n) => start()${calls}`)(start);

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

console.log("\nA 10-call chain, with eight other builders in use");
for (const Class of [Collecting, Counting]) {
  const plain = compiled(
    `${tenCalls} // plain ${Class.name}`,
    new Function("Class", `return () => new Class() // ${Class.name}`)(Class),
  );
  const checked = compiled(
    `${tenCalls} // ${Class.name}`,
    fluent(Class, "(updateTable (row column+)+)+ getTransaction"),
  );
  const runs = [];
  for (let run = 0; run < 7; run++)
    runs.push([await nanoseconds(plain), await nanoseconds(checked)]);
  const [unchecked, withCheck] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  const ratio = median(runs.map(([one, other]) => other / one));
  console.log(
    `  ${Class.name}: ${unchecked.toFixed(0)} ns unchecked, ${withCheck.toFixed(0)} ns checked, ${ratio.toFixed(2)}x`,
  );
}
