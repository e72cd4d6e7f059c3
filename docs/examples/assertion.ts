// An assertion chain whose words are getters, as in `check(1).to.not.equal(2)`.
import { fluent } from "stepchain";

export class Assertion<Actual> {
  #isNegated = false;
  constructor(readonly actual: Actual) {}

  get to(): this {
    return this;
  }
  get not(): this {
    this.#isNegated = true;
    return this;
  }
  get be(): this {
    return this;
  }
  get and(): this {
    this.#isNegated = false;
    return this;
  }
  /** To read it is the assertion. */
  get truthy(): this {
    return this.#assert(Boolean(this.actual), "be truthy");
  }

  equal(expected: Actual): this {
    return this.#assert(this.actual === expected, `equal ${expected}`);
  }
  /** Only for a number. */
  above(this: Assertion<number>, least: number): Assertion<number> {
    return this.#assert(this.actual > least, `be above ${least}`);
  }

  #assert(holds: boolean, claim: string): this {
    if (holds !== this.#isNegated) return this;
    throw new Error(`Expected ${this.actual} ${this.#isNegated ? "not " : ""}to ${claim}`);
  }
}

export const check = fluent(Assertion, "to <claim> (and <claim>)*", {
  rules: { claim: "not? (equal | be (truthy | above))" },
  properties: ["to", "not", "be", "and", "truthy", "actual"],
});
