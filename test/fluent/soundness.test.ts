import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, compilers } from "../support/compiler.js";
import { called, definition, offers, preamble, withLines } from "../support/generated-types.js";
import { allowedAfter } from "../support/matcher.js";
import { names, picks, randomOrder, seed, walk } from "../support/random-orders.js";

// `$if`, `$each` and assignment on random orders, held against the independent matcher.

const sample = fc
  .tuple(randomOrder, fc.nat(2).chain(picks), fc.integer({ min: 1, max: 2 }).chain(picks))
  .map(([{ tree, order, options }, toStart, toEnd]) => {
    const before = walk(tree, toStart).chain;
    const body = walk(tree, toEnd, before).chain;
    const after = (rounds) => [...before, ...Array(rounds).fill(body).flat()];
    const shared = (...chains) =>
      chains.reduce((left, chain) => allowedAfter(tree, chain, left), names);
    return { start: `${definition(order, options)}()${called(before)}`, body, after, shared };
  });

function conditions({ start, body, after, shared }) {
  const step = `${start}.$if(1, (step) => step${called(body)})`;
  const next = shared(after(0), after(1));
  const later = (name) =>
    offers(`step.${name}()`, shared([...after(0), name], [...after(1), name]));
  return `{ const step = ${step}; ${offers("step", next)} ${next.map(later).join(" ")} }`;
}

function loop({ start, body, after, shared }) {
  const rounds = [0, 1, 2, 3, 4].map(after);
  const last = rounds.at(-1);
  const repeats = last.every((name, length) => shared(last.slice(0, length)).includes(name));
  const step = `${start}.$each([] as 0[], (step) => step${called(body)})`;
  return { repeats, line: offers(step, shared(...rounds)) };
}

/** Whether every chain of up to `depth` calls that may follow `wanted` may follow `given`. */
function standsIn(shared, given, wanted, depth) {
  const deeper = (name) =>
    shared(given).includes(name) &&
    standsIn(shared, [...given, name], [...wanted, name], depth - 1);
  return depth === 0 || shared(wanted).every(deeper);
}

function unsafeAssignments({ start, body, after, shared }) {
  const steps = [start, start + called(body)];
  return [0, 1]
    .filter((given) => !standsIn(shared, after(given), after(1 - given), 3))
    .map((given) => `{ let step = ${steps[1 - given]}; step = ${steps[given]}; }`);
}

test.each(compilers)(
  "no helper or assignment lets a wrong order compile on TypeScript %s",
  async (version) => {
    const samples = fc.sample(sample, { seed: seed + Number(version) * 10, numRuns: 90 });
    const loops = samples.map(loop);
    const unsafe = samples.flatMap(unsafeAssignments);
    const programs = {
      "if.ts": samples.map(conditions),
      "each.ts": loops.map(({ line }) => line),
      "assign.ts": unsafe,
    };
    const head = preamble(names);
    const files = Object.fromEntries(
      Object.entries(programs).map(([name, lines]) => [name, head + lines.join("\n")]),
    );
    const diagnostics = await compile(files, { version });
    const inFile = (name) => diagnostics.filter(({ file }) => file === name);
    const onLine = (name, index) =>
      inFile(name).filter(({ line }) => line === head.split("\n").length + index);

    expect(withLines(inFile("if.ts"), files["if.ts"])).toEqual([]);

    expect(unsafe.length).toBeGreaterThan(20);
    const accepted = unsafe.filter(
      (_, index) => !onLine("assign.ts", index).some(({ code }) => code === 2322),
    );
    expect(accepted).toEqual([]);

    // A loop is refused, or offers exactly what is valid after any number of rounds.
    const refused = (index) =>
      onLine("each.ts", index).some(({ message }) => message.includes("run again"));
    const wrong = loops.filter(
      ({ repeats }, index) => !refused(index) && (!repeats || onLine("each.ts", index).length > 0),
    );
    expect(wrong).toEqual([]);
    expect(loops.filter((_, index) => !refused(index)).length).toBeGreaterThan(15);
  },
);
