import fc from "fast-check";
import { allowedAfter } from "./matcher.js";

export const seed = Number(process.env.SEED ?? 2026);

export const names = ["a", "b", "c", "d"];

const call = fc.constantFrom(...names).map((name) => ({ call: name }));
const rule = fc.constantFrom("x", "y").map((name) => ({ rule: name }));

// biome-ignore format: a table
const counts = [[0, 1], [0, 1], [0, Infinity], [0, Infinity], [1, Infinity], [1, Infinity], [2, 2], [1, 3], [0, 2], [2, Infinity], [0, 0]];

function tree(leaf, depth) {
  if (depth === 0) return leaf;
  const part = fc.oneof(leaf, { arbitrary: tree(leaf, depth - 1), weight: 3 });
  const parts = fc.array(part, { minLength: 2, maxLength: 3 });
  const repeat = fc
    .tuple(part, fc.constantFrom(...counts))
    .map(([body, [min, max]]) => ({ body, min, max }));
  return fc.oneof(
    { arbitrary: repeat, weight: 2 },
    { arbitrary: fc.record({ sequence: parts }), weight: 2 },
    fc.record({ choice: parts }),
    fc.record({ anyOrder: parts }),
  );
}

const anyLeaf = fc.oneof({ arbitrary: call, weight: 3 }, rule);

// A rule refers to `x` or to itself only after a call, so there is no left recursion.
const ruleBody = (leadingLeaf) =>
  fc
    .tuple(call, tree(anyLeaf, 1), tree(leadingLeaf, 1))
    .map(([first, later, other]) => ({ choice: [{ sequence: [first, later] }, other] }));

const grammar = fc.oneof(
  fc.record({ root: tree(call, 3), rules: fc.constant({}) }),
  fc.record({
    root: tree(anyLeaf, 2),
    rules: fc.record({
      x: ruleBody(fc.oneof(call, fc.constant({ rule: "y" }))),
      y: ruleBody(call),
    }),
  }),
);

const suffixes = { "0,1": "?", "0,": "*", "1,": "+" };
const groups = { choice: [0, " | "], anyOrder: [1, " & "], sequence: [2, " "] };

/** A tree as an order, with only the brackets that precedence needs. */
function written(node, outer = -1) {
  if (node.call) return node.call;
  if (node.rule) return `<${node.rule}>`;
  if (node.body) {
    const range = `${node.min},${node.max === Infinity ? "" : node.max}`;
    const count = node.min === node.max ? node.min : range;
    return written(node.body, 2) + (suffixes[range] ?? `{${count}}`);
  }
  const [[kind, parts]] = Object.entries(node);
  const [level, separator] = groups[kind];
  const text = parts.map((part) => written(part, level)).join(separator);
  return level > outer ? text : `(${text})`;
}

/** A valid start of a chain, steered by `picks`, with the calls allowed at each point of it. */
export function walk(tree, picks, before = []) {
  const chain = [...before];
  const allowed = [allowedAfter(tree, chain, names)];
  for (const pick of picks) {
    const choices = allowed.at(-1);
    if (choices.length === 0) break;
    chain.push(choices[pick % choices.length]);
    allowed.push(allowedAfter(tree, chain, names));
  }
  return { chain: chain.slice(before.length), allowed };
}

export const picks = (length) => fc.array(fc.nat(11), { minLength: length, maxLength: length });

/** A random order: its `tree` for the matcher, and the `order` and `options` to give `fluent`. */
export const randomOrder = grammar.map((tree) => ({
  tree,
  order: written(tree.root),
  options: {
    rules: Object.fromEntries(
      Object.entries(tree.rules).map(([name, body]) => [name, written(body)]),
    ),
  },
}));

const piece = fc.constantFrom(
  ..."ab ()|&?*+{},<>01-\n\té",
  "{2}",
  "{3,1}",
  "{1, 2}",
  "<x>",
  "<z>",
  "",
);

/** Noise, notation in a heap, or a good order with one edit. */
export const randomText = fc.oneof(
  fc.string({ unit: "grapheme", maxLength: 12 }),
  fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join("")),
  {
    weight: 3,
    arbitrary: fc.tuple(tree(call, 2), fc.nat(), fc.nat(1), piece).map(([node, at, cut, added]) => {
      const text = written(node);
      const index = at % (text.length + 1);
      return text.slice(0, index) + added + text.slice(index + cut);
    }),
  },
);
