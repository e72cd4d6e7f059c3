import fc from "fast-check";
import { expect, test } from "vitest";
import { fluent, OrderError } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";
import { compile, compilers } from "../support/compiler.js";
import { called, offers, preamble, withLines } from "../support/generated-types.js";
import { accepts, allowedAfter } from "../support/matcher.js";
import { names, picks, randomOrder, seed, walk } from "../support/random-orders.js";

// Immutable builders on random orders, held against the independent matcher. `calls` is in
// `always`, so that a finished chain is still a step.

class Recorder {
  constructor(made = []) {
    this.made = made;
  }
  calls() {
    return this.made;
  }
}
for (const name of names) {
  Recorder.prototype[name] = function () {
    return new Recorder([...this.made, name]);
  };
}

const optionsWith = (options) => ({ ...options, immutable: true, always: ["calls"] });

const ways = [
  (step, name) => step[name](),
  (step, name) => step.$if(true, (inner) => inner[name]()).$if(false, (inner) => inner[name]()),
  (step, name) => step.$each([name], (inner, item) => inner[item]()),
];

test("any step is a base for more chains, and none of them changes it", () => {
  const growth = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(2)), {
    minLength: 20,
    maxLength: 20,
  });
  const property = fc.property(randomOrder, growth, ({ tree, order, options }, growth) => {
    const start = fluent(Recorder, order, optionsWith(options))();
    const named = names.filter((name) => name in start);
    const grown = [{ step: start, chain: [] }];
    for (const [base, pick, way] of growth) {
      const { step, chain } = grown[base % grown.length];
      const name = named[pick % named.length];
      const call = () => ways[way](step, name);
      if (allowedAfter(tree, chain, [name]).length > 0)
        grown.push({ step: call(), chain: [...chain, name] });
      else expect(thrownBy(call)).toBeInstanceOf(OrderError);
    }
    for (const { step, chain } of grown) {
      expect(step.calls()).toEqual(chain);
      expect(named.filter((name) => !thrownBy(() => step[name]()))).toEqual(
        allowedAfter(tree, chain, named),
      );
      expect(!thrownBy(() => step.$unwrap())).toBe(accepts(tree, chain));
    }
  });
  fc.assert(property, { seed, numRuns: 200 });
});

test.each(compilers)(
  "the types agree, with branches from a base, on TypeScript %s",
  async (version) => {
    const sample = fc.tuple(randomOrder, picks(2), picks(2), picks(1));
    const samples = fc.sample(sample, { seed: seed + Number(version) * 10, numRuns: 40 });
    const blocks = samples.map(([{ tree, order, options }, toBase, ...branches]) => {
      const base = walk(tree, toBase).chain;
      const holds = (step, ...chains) => {
        const shared = chains.reduce((left, chain) => allowedAfter(tree, chain, left), names);
        const whole = chains.length === 1 ? accepts(tree, chains[0]) : undefined;
        const unwrap = `${whole} satisfies "$unwrap" extends keyof typeof step ? true : false;`;
        return `{ const step = ${step}; ${offers("step", [...shared, "calls"])} ${whole === undefined ? "" : unwrap} }`;
      };
      const checks = branches.flatMap((steering) => {
        const more = walk(tree, steering, base).chain;
        return [
          holds(`base${called(more)}`, [...base, ...more]),
          holds(`base.$if(1, (step) => step${called(more)})`, base, [...base, ...more]),
        ];
      });
      const start = `fluent(Fresh, ${JSON.stringify(order)}, ${JSON.stringify(optionsWith(options))})()`;
      return `{ const base = ${start}${called(base)}; ${checks.join(" ")} }`;
    });
    const fresh = `declare class Fresh { ${names.map((name) => `${name}(): Fresh;`).join(" ")} calls(): string[] }\n`;
    const source = preamble(names) + fresh + blocks.join("\n");
    expect(withLines(await compile({ "immutable.ts": source }, { version }), source)).toEqual([]);
  },
);
