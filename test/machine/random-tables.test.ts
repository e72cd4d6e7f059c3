import fc from "fast-check";
import { expect, test } from "vitest";
import { machine, OrderError, resume, unwrap } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";
import { compile, compilers } from "../support/compiler.js";
import { withLines } from "../support/generated-types.js";
import { seed } from "../support/random-orders.js";

// Random tables over a class that obeys them. The oracle is a second instance, with no machine.

const declarations = {
  chain: "(pick: number): this",
  copy: "(pick: number): Plain",
  later: "(pick: number): Promise<this>",
  quiet: "(pick: number): void",
  count: "(pick: number): number",
  fail: "(pick: number): never",
};
const names = Object.keys(declarations);

const randomTable = fc
  .constantFrom(["a", "b", "c", "d"], [0, 1, 2], ["only"], [-1, "1.5", "x y"])
  .chain((values) => {
    const value = fc.constantFrom(...values);
    const target = fc.oneof(
      value,
      fc.array(value, { minLength: 1, maxLength: 3 }),
      fc.constant("*"),
    );
    const moves = fc.dictionary(fc.constantFrom(...names), target, { noNullPrototype: true });
    const states = fc.record(Object.fromEntries(values.map((one) => [one, moves])));
    const table = fc.record({ field: fc.constant("state"), start: target, states });
    return fc.record({ values: fc.constant(values), table });
  });

const listOf = (target, values) => (target === "*" ? values : [target].flat());

function classFor({ values, table }) {
  const picked = (target, pick) => {
    const list = listOf(target, values);
    return list[pick % list.length];
  };
  return class Plain {
    #calls = [];
    constructor(pick) {
      this.state = picked(table.start, pick);
    }
    #move(name, pick) {
      this.#calls.push(name);
      this.state = picked(table.states[this.state][name] ?? "*", pick);
      return this;
    }
    chain(pick) {
      return this.#move("chain", pick);
    }
    copy(pick) {
      return Object.assign(new Plain(0), this).#move("copy", pick);
    }
    async later(pick) {
      await null;
      return this.#move("later", pick);
    }
    quiet(pick) {
      this.#move("quiet", pick);
    }
    count(pick) {
      return this.#move("count", pick).#calls.length;
    }
    fail(pick) {
      throw new RangeError(`${this.#move("fail", pick).state}`);
    }
    toJSON() {
      return [this.state, this.#calls];
    }
  };
}

async function outcomeOf(object, name, pick) {
  try {
    return await object[name](pick);
  } catch (error) {
    return `threw ${error}`;
  }
}

const offeredBy = (step, table) => names.filter((name) => name in step && isNamed(table, name));
const isNamed = (table, name) => Object.values(table.states).some((moves) => name in moves);

test("an allowed call does what it does on the instance, and a refused one changes nothing", async () => {
  const seen = { allowed: 0, refused: 0 };
  const calls = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat()), { minLength: 10 });
  const property = fc.asyncProperty(randomTable, fc.nat(), calls, async (random, first, calls) => {
    const { table } = random;
    const Plain = classFor(random);
    let [step, plain] = [machine(Plain, table)(first), new Plain(first)];
    for (const [name, pick] of calls) {
      const offered = Object.keys(table.states[plain.state]);
      const isAllowed = offered.includes(name) || !isNamed(table, name);
      seen[isAllowed ? "allowed" : "refused"]++;
      expect(name in step).toBe(isAllowed);
      if (isAllowed) {
        const [got, wanted] = [
          await outcomeOf(step, name, pick),
          await outcomeOf(plain, name, pick),
        ];
        expect(JSON.stringify([got, step])).toBe(JSON.stringify([wanted, plain]));
        if (wanted instanceof Plain && offered.includes(name)) {
          expect([got === step, unwrap(got) === got]).toEqual([wanted === plain, false]);
          [step, plain] = [got, wanted];
        }
      } else {
        const error = thrownBy(() => step[name](pick));
        expect([error instanceof OrderError, error.allowed]).toEqual([true, offered]);
        expect(JSON.stringify(step)).toBe(JSON.stringify(plain));
      }
    }
  });
  await fc.assert(property, { seed, numRuns: 200 });
  expect(Math.min(seen.allowed, seen.refused)).toBeGreaterThan(400);
});

const union = (values) => values.map((value) => JSON.stringify(value)).join(" | ") || "never";

/** A block that compiles only if each step's type has what the step has at run time. */
function assertionsOn(random) {
  const { values, table } = random;
  const Plain = classFor(random);
  const made = machine(Plain, table);
  const named = union(names.filter((name) => isNamed(table, name)));
  const members = names.map((name) => name + declarations[name]).join("; ");
  const lines = [
    `class Plain { declare state: ${union(values)} } interface Plain { ${members} }`,
    `const made = machine(Plain, ${JSON.stringify(table)});`,
    `same<ReturnType<typeof made>["state"], ${union(listOf(table.start, values))}>(true);`,
  ];
  for (const state of values) {
    const step = `StepIn<typeof made, ${union([state])}>`;
    const offered = offeredBy(resume(made, Object.assign(new Plain(0), { state })), table);
    lines.push(`same<Extract<keyof ${step}, ${named}>, ${union(offered)}>(true);`);
    for (const name of offered.filter((one) => /this|Plain/.test(declarations[one]))) {
      const targets = `StepIn<typeof made, ${union(listOf(table.states[state][name], values))}>`;
      lines.push(`same<Awaited<ReturnType<${step}["${name}"]>>, ${targets}>(true);`);
    }
  }
  return `{\n${lines.join("\n")}\n}`;
}

test.each(compilers)("TypeScript %s offers exactly what run time allows", async (version) => {
  const source = [
    'import { machine, type StepIn } from "stepchain";',
    "declare function same<A, B>(is: [A, B] extends [B, A] ? (0 extends 1 & A ? never : true) : never): void;",
    ...fc.sample(randomTable, { seed, numRuns: 40 }).map(assertionsOn),
  ].join("\n");
  expect(source.split("Awaited").length).toBeGreaterThan(50);
  expect(withLines(await compile({ "tables.ts": source }, { version }), source)).toEqual([]);
});
