import fc from "fast-check";
import { expect, test } from "vitest";
import { fluent, OrderError } from "../../src/index.js";
import { accepts } from "../support/matcher.js";
import { names, randomOrder, seed, walk } from "../support/random-orders.js";
import { lint } from "./support/linter.js";

// Random programs are linted, and also run down every path on a builder that `fluent` checks.

const programs = Number(process.env.PROGRAMS ?? 250);
const variable = fc.constantFrom("x", "x", "x", "y");
// A flag is tested again and again with one answer. Each `coin()` is tossed anew.
const condition = fc.constantFrom("coin()", "coin()", "coin()", "flag", "!flag");

function statements(depth, inLoop) {
  const call = fc.record({
    on: variable,
    picks: fc.array(fc.nat(11), { minLength: 1, maxLength: 2 }),
  });
  const copy = fc.record({ text: fc.constantFrom("y = x;", "x = y;", "y = make();") });
  const jump = fc.constantFrom("return;", ...(inLoop ? ["break;", "continue;"] : []));
  const kinds = [{ arbitrary: call, weight: 6 }, copy, fc.record({ condition, jump })];
  if (depth > 0) {
    const block = statements(depth - 1, inLoop);
    kinds.push(
      { arbitrary: fc.record({ condition, yes: block, no: block }), weight: 2 },
      fc.record({ loop: fc.constantFrom("while", "do"), body: statements(depth - 1, true) }),
      fc.record({ tried: block, finally: fc.array(call, { maxLength: 1 }) }),
    );
  }
  return fc.array(fc.oneof(...kinds), { minLength: depth === 2 ? 2 : 0, maxLength: depth + 2 });
}

/** One statement a line. Calls mostly follow the order, or nearly every program would be wrong. */
function linesOf(tree, program) {
  const made = [];
  const pick = (number) => {
    const [next] = walk(tree, [number], made).chain;
    if (!next || number === 0) return names[number % names.length];
    made.push(next);
    return next;
  };
  const block = (list) => list.flatMap(lines);
  function lines(one) {
    if (one.text) return [one.text];
    if (one.on) return [`${one.on}${one.picks.map((number) => `.${pick(number)}()`).join("")};`];
    if (one.jump) return [`if (${one.condition}) ${one.jump}`];
    if (one.yes)
      return [`if (${one.condition}) {`, ...block(one.yes), "} else {", ...block(one.no), "}"];
    if (one.tried) return ["try {", ...block(one.tried), "} finally {", ...block(one.finally), "}"];
    if (one.loop === "do") return ["do {", ...block(one.body), "} while (coin());"];
    return ["while (coin()) {", ...block(one.body), "}"];
  }
  return ["let x = make(), y = x;", ...block(program)];
}

class Plain {}
for (const name of names) {
  Plain.prototype[name] = function () {
    return this;
  };
}

/** Past this many, a coin gives `false`. With another seed, the rule may find a fault that lies deeper. */
const mostTosses = 11;

/** Runs every path, and gives the lines with a refused call and whether a chain was left unfinished. */
function runAll({ tree, order, options }, lines) {
  const ordered = names.filter((name) =>
    new RegExp(`\\b${name}\\b`).test([order, ...Object.values(options.rules)]),
  );
  const factory = fluent(Plain, order, {
    ...options,
    always: names.filter((name) => !ordered.includes(name)),
  });
  const numbered = lines.map((line, index) =>
    /^[xy]\./.test(line) ? `at(${index + 2}); ${line}` : line,
  );
  const run = new Function("make", "coin", "flag", "at", numbered.join("\n"));
  const found = { refused: new Set(), isDropped: false };
  const open = [[]];
  for (const tosses of open) {
    const builders = [];
    let line = 0;
    let tossed = 0;
    let isCut = false;
    const coin = () => {
      tossed += 1;
      if (tossed <= tosses.length) return tosses[tossed - 1];
      if (!isCut && tosses.length < mostTosses) open.push([...tosses, true], [...tosses, false]);
      isCut = true;
      return false;
    };
    // A builder that has been refused a call is out of the game, but the others go on.
    const make = () => {
      const one = { step: factory(), calls: [], isBroken: false };
      builders.push(one);
      const call = (name) => () => {
        try {
          if (!one.isBroken) one.step[name]();
          if (ordered.includes(name)) one.calls.push(name);
        } catch (error) {
          if (!(error instanceof OrderError)) throw error;
          one.isBroken = true;
          found.refused.add(line);
        }
        return front;
      };
      const front = Object.fromEntries(names.map((name) => [name, call(name)]));
      return front;
    };
    run(make, coin, coin(), (number) => {
      line = number;
    });
    found.isDropped ||= builders.some(({ isBroken, calls }) => !isBroken && !accepts(tree, calls));
  }
  return found;
}

test("the rule reports just the lines that some run is refused on, and just the chains that one drops", () => {
  const samples = fc.sample(fc.tuple(randomOrder, statements(2, false)), {
    seed,
    numRuns: programs,
  });
  const cases = samples.map(([definition, program], index) => {
    const lines = linesOf(definition.tree, program);
    const source = [
      `export function run(flag: boolean) {`,
      ...lines,
      "}",
      `declare class Builder${index} { ${names.map((name) => `${name}(): this;`).join(" ")} }`,
      `declare function make(): Builder${index}; declare function coin(): boolean;`,
    ].join("\n");
    const entry = {
      type: `Builder${index}`,
      order: definition.order,
      rules: definition.options.rules,
    };
    return { file: `program-${index}.ts`, source, entry, runs: runAll(definition, lines) };
  });
  const messages = lint(Object.fromEntries(cases.map(({ file, source }) => [file, source])), {
    "stepchain/order": ["error", cases.map(({ entry }) => entry)],
  });

  const disagreements = cases.flatMap(({ file, source, entry, runs }) => {
    const lines = messages[file]
      .filter((one) => one.messageId === "refused")
      .map((one) => one.line);
    const isDropped = messages[file].some((one) => one.messageId === "unfinished");
    const reported = { refused: [...new Set(lines)].sort(), isDropped };
    const seen = { refused: [...runs.refused].sort(), isDropped: runs.isDropped };
    return `${Object.values(reported)}` === `${Object.values(seen)}`
      ? []
      : [{ entry, source, reported, seen }];
  });
  expect(disagreements).toEqual([]);
  const share = (test) => cases.filter(({ runs }) => test(runs)).length / cases.length;
  expect(share(({ refused }) => refused.size > 0)).toBeGreaterThan(0.2);
  expect(share(({ refused, isDropped }) => refused.size === 0 && !isDropped)).toBeGreaterThan(0.05);
});
