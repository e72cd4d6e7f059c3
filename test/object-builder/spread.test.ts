import fc from "fast-check";
import { expect, test } from "vitest";
import { builder, OrderError } from "../../src/index.js";

// Random chains, against a model made of object spreads. Each call goes on from any earlier builder.

const name = fc.constantFrom("a", "b", "c", "0", "length", "constructor", "toString", "__proto__");
const value = fc.oneof(fc.integer(), fc.constantFrom(undefined, null, 0, "", false));
const fields = fc.array(fc.tuple(name, value), { maxLength: 4 }).map(Object.fromEntries);

const { call } = fc.letrec((tie) => ({
  call: fc.oneof(
    { maxDepth: 2 },
    fc.record({ kind: fc.constant("set"), name, value }),
    fc.record({ kind: fc.constantFrom("object", "function"), fields }),
    fc.record({ kind: fc.constantFrom("$if", "$ifDefined"), value, branch: tie("call") }),
  ),
}));

function onBuilder(step, { kind, name, value, fields, branch }) {
  if (kind === "set") return step[name](value);
  if (kind === "object") return step.$defaults(fields);
  if (kind === "function") return step.$defaults(() => fields);
  return step[kind](value, (inner) => onBuilder(inner, branch));
}

/** The model after a call, or `undefined` if the call sets a field again. */
function onModel(model, { kind, name, value, fields, branch }) {
  if (kind === "$if") return value ? onModel(model, branch) : model;
  if (kind === "$ifDefined") return value == null ? model : onModel(model, branch);
  if (kind === "set") {
    if (Object.hasOwn(model.set, name)) return undefined;
    return { ...model, set: { ...model.set, [name]: value } };
  }
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return { ...model, defaults: { ...model.defaults, ...Object.fromEntries(given) } };
}

test("every builder builds what a spread of its defaults and fields gives, in the same order", () => {
  const calls = fc.array(fc.tuple(fc.nat(2), call), { maxLength: 20, size: "max" });
  const property = fc.property(calls, (calls) => {
    const made = [{ step: builder(), model: { defaults: {}, set: {} } }];
    for (const [back, call] of calls) {
      const from = made.at(-1 - back) ?? made[0];
      const model = onModel(from.model, call);
      if (model) made.push({ step: onBuilder(from.step, call), model });
      else expect(() => onBuilder(from.step, call)).toThrow(OrderError);
    }
    for (const { step, model } of made) {
      const [built, spread] = [step.build(), { ...model.defaults, ...model.set }];
      expect(Object.entries(built)).toStrictEqual(Object.entries(spread));
      expect(Object.getPrototypeOf(built)).toBe(Object.prototype);
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 18), numRuns: 300 });
});
