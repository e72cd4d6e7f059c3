import assert from "node:assert/strict";
import { fluent } from "stepchain";

// Its `then` takes a function, and has nothing to do with promises.
class Scenario {
  constructor(
    readonly total = 0,
    readonly checks: readonly ((total: number) => boolean)[] = [],
  ) {}
  given(total: number) {
    return new Scenario(total);
  }
  when(act: (total: number) => number) {
    return new Scenario(act(this.total));
  }
  // biome-ignore lint/suspicious/noThenProperty: the word is the pattern's
  then(check: (total: number) => boolean) {
    return new Scenario(this.total, [...this.checks, check]);
  }
  results() {
    return this.checks.map((check) => check(this.total));
  }
}
const scenario = fluent(Scenario, "given when+ then+ results", { immutable: true });

const doubled = scenario()
  .given(2)
  .when((total) => total * 2)
  .then((total) => total === 4);
const checked = doubled.$if(true, (step) => step.then((total) => total === 5));
assert.deepEqual([doubled.results(), checked.results()], [[true], [true, false]]);

// @ts-expect-error: Property 'when' does not exist on type 'Step<
assert.throws(() => checked.when((total) => total), { call: "when" });
