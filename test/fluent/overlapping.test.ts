import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fluent } from "../../src/index.js";
import { thrownBy } from "../support/chains.js";
import { accepts, allowedAfter } from "../support/matcher.js";
import { names, randomOrder, seed } from "../support/random-orders.js";

// The differential test of calls that overlap, and that settle in any order. The plain class is the
// oracle for what the calls do. For which of them are refused, the oracle is the independent
// matcher, asked about every way in which the open calls may end.

/** How a method makes its result from a gate, and how the caller takes that. */
const manners = {
  sync: { method: "sync" },
  async: { method: "async", take: (promise) => promise },
  awaited: { method: "promise", take: async (promise) => await promise },
  raced: { method: "promise", take: (promise) => Promise.race([promise, new Promise(() => {})]) },
  lazy: { method: "thenable", take: (promise) => promise.then() },
  ignored: { method: "promise" },
  ignoredLazy: { method: "thenable" },
};

const methods = {
  sync({ fails, id }) {
    if (fails) throw new Error(`${id} failed`);
    return id;
  },
  async: async ({ gate }) => await gate,
  promise: ({ gate }) => gate,
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the subject
  thenable: ({ gate }) => ({ then: (...handlers) => gate.then(...handlers) }),
};

const event = fc.record({
  settles: fc.nat(3).map((number) => number === 0),
  pick: fc.nat(),
  manner: fc.constantFrom(...Object.keys(manners)),
  fails: fc.boolean(),
});

/** The chains that may have run: a list for each way in which the pending calls may end. */
function histories(tree, calls) {
  let ways = [[[]]];
  for (const { name, outcome } of calls) {
    const succeed = after(tree, name);
    if (outcome === "succeeded") ways = ways.map(succeed);
    if (outcome === "unknown") ways = ways.map((chains) => [...chains, ...succeed(chains)]);
    if (outcome === "pending") ways = ways.flatMap((chains) => [chains, succeed(chains)]);
    ways = unique(ways.map(unique));
  }
  return ways;
}

const allows = (tree, chain, name) => allowedAfter(tree, chain, [name]).length > 0;
const unique = (list) => [...new Map(list.map((one) => [JSON.stringify(one), one])).values()];

/** Whether some chain of at most `depth` more calls tells the ways apart. */
function differ(tree, ways, depth) {
  const answers = (test) => new Set(ways.map((chains) => chains.some(test)));
  if (answers(() => true).size > 1) return true;
  if (answers((chain) => accepts(tree, chain)).size > 1) return true;
  if (depth === 0 || ways.length === 1 || ways[0].length === 0) return false;
  return names.some((name) => differ(tree, ways.map(after(tree, name)), depth - 1));
}

const after = (tree, name) => (chains) =>
  chains.filter((chain) => allows(tree, chain, name)).map((chain) => [...chain, name]);

/** Makes one call on an object, and writes down what its caller sees. */
function start(target, name, { id, manner, fails }, log) {
  let settle: () => void;
  const gate = new Promise((resolve, reject) => {
    settle = () => (fails ? reject(new Error(`${id} failed`)) : resolve(id));
  });
  // The class handles its own failures, so that a call may be ignored.
  gate.catch(() => {});
  const { method, take } = manners[manner];
  target.use(name, methods[method]);
  try {
    const result = target.object[name]({ id, fails, gate });
    if (method === "sync") log.push(result);
    take?.(result).then(
      (value) => log.push(value),
      (error) => log.push(error.message),
    );
  } catch (error) {
    if (error.name === "OrderError") throw error;
    log.push(error.message);
  }
  return settle;
}

function targetOf(wrap) {
  const instance = Object.fromEntries(names.map((name) => [name, () => {}]));
  return {
    object: wrap(instance),
    use: (name, method) => Object.assign(instance, { [name]: method }),
  };
}

test("a call is refused only if the open calls' outcomes say so, and none reopens a chain", async () => {
  const seen = { overlapped: 0, waited: 0, wrong: 0 };
  const events = fc.array(event, { minLength: 9, maxLength: 9 });
  const property = fc.asyncProperty(
    randomOrder,
    events,
    async ({ tree, order, options }, events) => {
      const plain = targetOf((instance) => instance);
      const step = targetOf((instance) => fluent(() => instance, order, options)());
      const named = names.filter((name) => name in step.object);
      const [plainLog, stepLog, calls] = [[], [], []];

      for (const [id, { settles, pick, manner, fails }] of events.entries()) {
        const open = calls.filter((call) => call.settle);
        if (settles && open.length > 0) {
          const call = open[pick % open.length];
          call.settle();
          if (call.outcome === "pending") call.outcome = call.fails ? "failed" : "succeeded";
          call.settle = undefined;
          await setImmediate();
          continue;
        }

        const ways = histories(tree, calls);
        const likely = named.filter((name) =>
          ways.flat().some((chain) => allows(tree, chain, name)),
        );
        const choices = pick % 4 > 0 && likely.length > 0 ? likely : named;
        const name = choices[(pick >> 2) % choices.length];
        const led = ways.map(after(tree, name));
        const settlers = [];
        const refusal = thrownBy(() =>
          settlers.push(start(step, name, { id, manner, fails }, stepLog)),
        );

        if (!likely.includes(name)) {
          expect(refusal?.message).toMatch(/expected|has finished/);
          seen.wrong++;
        } else if (refusal) {
          expect(refusal.message).toContain("still pending");
          expect([0, 1, 2, 4, 8].some((depth) => differ(tree, led, depth))).toBe(true);
          seen.waited++;
        } else {
          expect(differ(tree, led, 2)).toBe(false);
          if (ways.length > 1) seen.overlapped++;
          settlers.push(start(plain, name, { id, manner, fails }, plainLog));
          const settle = () => settlers.map((one) => one());
          if (manner === "sync") calls.push({ name, outcome: fails ? "failed" : "succeeded" });
          else
            calls.push({
              name,
              fails,
              settle,
              outcome: manners[manner].take ? "pending" : "unknown",
            });
          await setImmediate();
        }
      }
      expect(stepLog).toEqual(plainLog);
    },
  );
  await fc.assert(property, { seed, numRuns: 150 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(25);
});

test("many pending calls that take turns between two states count as those two", async () => {
  const Class = class {
    async a() {}
    async b() {}
  };
  const step = fluent(Class, "(a+ | b+)*")();
  const calls = Array.from({ length: 100 }, (_, index) => (index % 2 ? step.a() : step.b()));
  const cursor = step["~cursor"];
  // Each later call is tried from every one of these, which would take minutes for a few thousand.
  expect(cursor.states().length).toBeLessThanOrEqual(3);
  await Promise.all(calls);
});
