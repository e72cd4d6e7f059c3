import { fluent } from "stepchain";
import { median } from "./figures.js";

// How the time of one chain grows with ten times the calls. Linear is 10x.

class Letters {
  a() {
    return this;
  }
  b() {
    return this;
  }
  c() {
    return this;
  }
}

function alternate(builder, calls) {
  for (let round = 0; round < calls / 2; round++) builder.a().b();
}

function nest(builder, levels) {
  for (let level = 0; level < levels; level++) builder.a();
  for (let level = 0; level < levels; level++) builder.b();
}

const cases = [
  ["a loop, to a million calls", "(a b)*", {}, alternate, 1_000_000],
  [
    "counts that outgrow the cache, to a million calls",
    "((a b){500}){500}{2}",
    {},
    alternate,
    1_000_000,
  ],
  ["nesting, to 100,000 levels", "<x>", { x: "a <x>? b" }, nest, 100_000],
  ["ambiguous nesting, to 100,000 levels", "<x>", { x: "a <x>? b | a <x>? c" }, nest, 100_000],
];

console.log("\nOne chain, ten times as long");
for (const [name, order, rules, run, size] of cases) {
  const milliseconds = (length) => {
    const builder = fluent(Letters, order, { rules })();
    const started = performance.now();
    run(builder, length);
    return performance.now() - started;
  };
  const [short, long] = [size / 10, size].map((length) =>
    median([0, 1, 2].map(() => milliseconds(length))),
  );
  console.log(
    `  ${name}: ${short.toFixed(0)} to ${long.toFixed(0)} ms, ${(long / short).toFixed(1)}x`,
  );
}
