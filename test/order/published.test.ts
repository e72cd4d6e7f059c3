import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fluent, OrderError } from "../../src/index.js";
import { classWith, run } from "../support/chains.js";
import { compilers } from "../support/compiler.js";
import { unexpectedResults } from "../support/expected-errors.js";
import { called, definition, preamble } from "../support/generated-types.js";

// A JSON list of { name, order, options?, accept, reject }, where a chain is a line of names.
const file = process.env.ORDERS_FILE;
const orders = file ? JSON.parse(readFileSync(file, "utf8")) : [];

const namesIn = ({ order, options }) => [
  ...new Set(JSON.stringify([order, options]).match(/\w+/g)),
];

describe.skipIf(!file)("the orders in ORDERS_FILE", () => {
  test("accept and reject their chains at run time", () => {
    expect(orders.length).toBeGreaterThan(0);
    for (const published of orders) {
      const start = fluent(classWith(namesIn(published)), published.order, published.options);
      for (const chain of published.accept) {
        const builder = start();
        expect(run(builder, chain.split(" "))).toBe(builder);
      }
      for (const chain of published.reject) {
        expect(() => run(start(), chain.split(" ")), chain).toThrow(OrderError);
      }
    }
  });

  test.each(compilers)("accept and reject their chains on TypeScript %s", async (version) => {
    const programs = orders.map((published) => {
      const { name, order, options, accept, reject } = published;
      const start = fluent(classWith(namesIn(published)), order, options);
      const answer = (chain, whole) =>
        `true satisfies Same<Accepts<typeof start, "${chain}">, ${whole}>;`;
      const refused = (chain) => {
        const names = chain.split(" ");
        const length = names.findIndex((_, last) => !runs(start, names.slice(0, last + 1))) + 1;
        const directive = `// @ts-expect-error: Property '${names[length - 1]}' does not exist on type 'Step<`;
        return `${directive}\nstart()${called(names.slice(0, length))};\n${answer(chain, false)}`;
      };
      const lines = [
        `${preamble(namesIn(published))}const start = ${definition(order, options)};`,
        ...accept.map((chain) => `start()${called(chain.split(" "))}; ${answer(chain, true)}`),
        ...reject.map(refused),
      ];
      return [`${name}.ts`, lines.join("\n")];
    });
    expect(await unexpectedResults(Object.fromEntries(programs), { version })).toEqual([]);
  });
});

function runs(start, chain) {
  try {
    return Boolean(run(start(), chain));
  } catch {
    return false;
  }
}
