import fc from "fast-check";
import { expect, test } from "vitest";
import { fluent as unchecked } from "../../src/fluent/unchecked.js";
import { fluent } from "../../src/index.js";
import { allowedAfter } from "../support/matcher.js";
import { behaviour, builderWith } from "../support/random-classes.js";
import { names, randomOrder, seed } from "../support/random-orders.js";
import { withUnhandled } from "../support/rejections.js";

// Random chains that the order allows, on random classes. The oracle is the plain class.

/** The ways in which a caller takes a promise. */
const manners = {
  awaited: (promise) => promise,
  chained: (promise) => promise.then((value) => value),
  caught: (promise) => promise.catch((error) => Promise.reject(error)),
  tidied: (promise) => promise.finally(() => {}),
  gathered: (promise) => Promise.all([promise, promise]).then(([value]) => value),
  ignored: undefined,
};

const call = fc.record({
  pick: fc.nat(),
  manner: fc.constantFrom(...Object.keys(manners)),
  argument: fc.constantFrom("a", 1, null, String),
});

const sample = fc.record({
  order: randomOrder,
  behaviours: fc.tuple(...[...names, "other"].map(() => behaviour)),
  calls: fc.array(call, { minLength: 8, maxLength: 8 }),
  allowsOthers: fc.boolean(),
  hasThen: fc.nat(3).map((number) => number === 0),
});

/** Makes the calls, on the plain class if there is no `wrap`. Gives all that anyone saw. */
async function play(sample, kind, wrap) {
  const { order, calls, allowsOthers, hasThen } = sample;
  // A promise of a class with `then` would call that, so such a class returns none.
  const named = (name) => (hasThen && name === "d" ? "then" : name);
  const behaviours = [...names, "other"].map((name, index) => {
    const { outcome, promise } = sample.behaviours[index];
    const isKept = !kind.keepsItself || outcome !== "copy";
    return [named(name), { outcome: isKept ? outcome : "this", promise: !hasThen && promise }];
  });
  const log = [];
  const builder = builderWith(Object.fromEntries(behaviours), kind, log);
  const renamed = (text) => text.replace(/\bd\b/g, named("d"));
  const options = JSON.parse(renamed(JSON.stringify(order.options)));
  if (allowsOthers) options.always = "*";
  if (kind.immutable) options.immutable = true;

  let here = wrap ? wrap(builder.make, renamed(order.order), options)() : builder.fresh();
  const chain = [];
  const next = () => allowedAfter(order.tree, chain, names);
  for (const { pick, manner, argument } of calls) {
    const choices = allowsOthers ? [...next(), "other"] : next();
    if (choices.length === 0) break;
    const name = choices[pick % choices.length];
    const { promise } = behaviours.find(([one]) => one === named(name))[1];
    let result: unknown;
    try {
      result = here[named(name)](builder.given, argument);
      if (promise) log.push(result.tag?.());
      if (promise && manner === "ignored") break;
      if (promise) result = await manners[manner](result);
    } catch (error) {
      log.push(builder.describe(error));
      continue;
    }
    const isBuilder = builder.describe(result) === "the builder";
    log.push(builder.describe(result));
    if (name !== "other" && (isBuilder || !kind.immutable)) chain.push(name);
    if (!isBuilder) continue;
    here = result;
    if (wrap && (allowsOthers || next().length > 0)) expect(here.$if).toBeTypeOf("function");
  }
  return log;
}

test.each([
  ["a mutable class", fluent, { hasBareLookAlikes: true }],
  ["an immutable class", fluent, { immutable: true }],
  ["a factory function", fluent, { isFunction: true }],
  ["an immutable factory function", fluent, { isFunction: true, immutable: true }],
  ["stepchain/unchecked", unchecked, { hasBareLookAlikes: true, keepsItself: true }],
])("%s gets the same calls, and gives the same results and errors", async (_, wrap, kind) => {
  let rejections = 0;
  const property = fc.asyncProperty(sample, async (one) => {
    const plain = await withUnhandled(() => play(one, kind));
    expect(await withUnhandled(() => play(one, kind, wrap))).toEqual(plain);
    rejections += plain.unhandled.length;
  });
  await fc.assert(property, { seed, numRuns: 400 });
  expect(rejections).toBeGreaterThan(3);
});
