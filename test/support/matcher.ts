// A slow, plain matcher that shares nothing with src: it tries every way through a generated tree.

/** The positions at which `node` can end when it starts at `at`. Past the chain, all is possible. */
function ends(node, rules, chain, at, whole) {
  const from = (part, position) => ends(part, rules, chain, position, whole);
  if (at === chain.length && !whole) return [at];
  if (node.call) return chain[at] === node.call ? [at + 1] : [];
  if (node.rule) return from(rules[node.rule], at);
  if (node.choice) return unique(node.choice.flatMap((part) => from(part, at)));
  if (node.sequence) {
    const advance = (positions, part) => unique(positions.flatMap((one) => from(part, one)));
    return node.sequence.reduce(advance, [at]);
  }

  // A repeat is an any-order group of one.
  const operands = (node.anyOrder ?? [node]).map((part) =>
    part.body ? part : { body: part, min: 1, max: 1 },
  );
  const found = [];
  const seen = new Set();
  const visit = (position, rounds) => {
    if (seen.has(`${position} ${rounds}`)) return;
    seen.add(`${position} ${rounds}`);
    const enough = operands.every(({ min }, index) => rounds[index] >= min);
    if (enough || (position === chain.length && !whole)) found.push(position);
    operands.forEach(({ body, min, max }, index) => {
      if (rounds[index] >= max) return;
      const count = max === Infinity ? Math.min(rounds[index] + 1, min) : rounds[index] + 1;
      for (const end of from(body, position)) visit(end, rounds.with(index, count));
    });
  };
  visit(
    at,
    operands.map(() => 0),
  );
  return unique(found);
}

const unique = (list) => [...new Set(list)];

/** Whether `chain` is a whole valid chain. */
export function accepts({ root, rules }, chain) {
  return ends(root, rules, chain, 0, true).includes(chain.length);
}

/** Those of `names` that may follow `chain`. */
export function allowedAfter({ root, rules }, chain, names) {
  return names.filter((name) =>
    ends(root, rules, [...chain, name], 0, false).includes(chain.length + 1),
  );
}
