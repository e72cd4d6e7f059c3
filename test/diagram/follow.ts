// Reads a drawing as docs/order.md tells a person to. A "walk" takes a position in a chain, and
// gives the positions that can be reached from it.

function boundsOf(words) {
  const named = { once: [1, 1], optional: [0, 1], "any number": [0, Infinity] };
  const [min, max = words.endsWith("or more") ? Infinity : min] =
    named[words] ?? words.match(/\d+/g).map(Number);
  return { min, max };
}

/** Every place that `next` leads to from `first`. Places are arrays of plain values. */
function explore(first, next) {
  const seen = new Map([[`${first}`, first]]);
  for (const place of seen.values()) for (const found of next(place)) seen.set(`${found}`, found);
  return [...seen.values()];
}

/** Walks counted parts, in any order. */
const inAnyOrder = (parts) => (start) =>
  explore([start, ...parts.map(() => 0)], ([at, ...rounds]) =>
    parts.flatMap(({ walk, min, max }, index) => {
      if (rounds[index] >= max) return [];
      const count = max === Infinity ? Math.min(rounds[index] + 1, min) : rounds[index] + 1;
      return walk(at).map((end) => [end, ...rounds.with(index, count)]);
    }),
  )
    .filter(([, ...rounds]) => parts.every(({ min }, index) => rounds[index] >= min))
    .map(([at]) => at);

/** Whether the drawing leads from its start to an end state by the calls of `chain`. */
export function follows({ nodes, states, edges }, wholeChain) {
  const always = nodes.find(({ id }) => id === "always")?.label.split(/: | \| /) ?? [];
  const chain = wholeChain.filter((call) => !always.includes(call));
  const nodeAt = (id) => nodes.find((node) => node.id === id);
  const once = (walk) => ({ walk, min: 1, max: 1 });

  function partInWords(label) {
    const [, before, calls, after] = label.match(/^(?:(.+): )?(.+?)(?: \((.+)\))?$/);
    const runs = calls.split(" | ").map((run) => run.split(" → "));
    const walk = (at) =>
      runs
        .filter((run) => run.every((call, index) => chain[at + index] === call))
        .map((run) => at + run.length);
    return { walk, ...boundsOf(before ?? after ?? "once") };
  }

  function partInBox({ id, label, shape, isGroup }) {
    if (shape === "subroutine") {
      return once(walkStates(nodes.find((node) => node.label === `rule ${label}`).id));
    }
    if (!isGroup) return partInWords(label);
    if (label !== "in any order") return { walk: walkStates(id), ...boundsOf(label) };
    return once(inAnyOrder(nodes.filter(({ parentId }) => parentId === id).map(partInBox)));
  }

  function across({ label, pattern, end }, at) {
    if (pattern === "dotted") return [[end, at]];
    const drawn = label ? { label } : nodeAt(end);
    const parts = drawn.label.split("<br>or ").map((line) => partInBox({ ...drawn, label: line }));
    const target = label ? end : edges.find(({ start }) => start === end).end;
    return parts.flatMap((part) => inAnyOrder([part])(at)).map((after) => [target, after]);
  }

  const known = new Map();
  const walkStates = (group) => (start) => {
    const key = `${group} ${start}`;
    if (known.has(key)) return known.get(key);
    const first = states.find(({ parentId }) => parentId === group).id;
    const places = explore([first, start], ([id, at]) =>
      edges.filter((edge) => edge.start === id).flatMap((edge) => across(edge, at)),
    );
    const ends = places.filter(([id]) => nodeAt(id).shape === "doublecircle").map(([, at]) => at);
    known.set(key, ends);
    return ends;
  };

  return walkStates(undefined)(0).includes(chain.length);
}
