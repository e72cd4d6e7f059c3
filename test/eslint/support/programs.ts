import fc from "fast-check";
import { fluent, OrderError } from "../../../src/index.js";
import { accepts } from "../../support/matcher.js";
import { names, walk } from "../../support/random-orders.js";

// Random programs, and their runs down every path on a builder that `fluent` checks.

const variable = fc.constantFrom("x", "x", "x", "y");
// A flag is tested again and again with one answer. Each `coin()` is tossed anew.
const condition = fc.constantFrom("coin()", "coin()", "coin()", "flag", "!flag");
const text = (...choices) => fc.record({ text: fc.constantFrom(...choices) });

/** `work`, `wait` and `borrow` may reject. `look` and `borrow` are lent a builder, and `keep` takes it. */
const failures = text(
  "await work();",
  "await x.wait();",
  "await borrow(x);",
  "await borrow(y);",
  "await work().catch(() => {});",
  "look(x);",
  "keep(y);",
);

const handlers = fc.constantFrom(
  ["then"],
  ["catch"],
  ["finally"],
  ["then", "catch"],
  ["then", "finally"],
  ["then", "then"],
  ["then", "or"],
  ["finally", "catch"],
);

/** A callback that is waited for, or a promise's handlers. "or" is the second argument of `then`. */
const callbacks = (block) =>
  fc.oneof(fc.record({ within: block }), {
    arbitrary: fc.record({ handlers, blocks: fc.tuple(block, block) }),
    weight: 3,
  });

/** Programs with callbacks, which may end by returning a promise. Their variables are constants. */
export const withCallbacks = fc
  .tuple(statements("callbacks", 1), callbacks(statements("callbacks", 0)), fc.boolean())
  .map(([first, last, isReturned]) => [...first, { ...last, isReturned }]);

export function statements(mayFail, depth = 2, inLoop = false) {
  const call = fc.record({
    on: variable,
    picks: fc.array(fc.nat(11), { minLength: 1, maxLength: 2 }),
  });
  const jump = fc.constantFrom(
    "return;",
    ...(inLoop ? ["break;", "continue;"] : []),
    ...(mayFail ? ["throw failure;"] : []),
  );
  const copy = text("y = x;", "x = y;", "y = make();");
  const kinds = [{ arbitrary: call, weight: 6 }, fc.record({ condition, jump })];
  if (mayFail !== "callbacks") kinds.splice(1, 0, copy);
  else if (depth > 0)
    kinds.push({ arbitrary: callbacks(statements(mayFail, depth - 1)), weight: 4 });
  if (mayFail) kinds.push({ arbitrary: failures, weight: 3 });
  if (depth > 0) {
    const block = statements(mayFail, depth - 1, inLoop);
    const last = fc.array(call, { maxLength: 1 });
    kinds.push(
      { arbitrary: fc.record({ condition, yes: block, no: block }), weight: 2 },
      fc.record({
        loop: fc.constantFrom("while", "do"),
        body: statements(mayFail, depth - 1, true),
      }),
      fc.record({ tried: block, finally: last }),
    );
    if (mayFail) {
      kinds.push({
        arbitrary: fc.record({ tried: block, catch: block, finally: last }),
        weight: 2,
      });
    }
  }
  return fc.array(fc.oneof(...kinds), { minLength: depth === 2 ? 2 : 0, maxLength: depth + 2 });
}

/** One statement a line. Calls mostly follow the order, or nearly every program would be wrong. */
export function linesOf(tree, program, opening) {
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
    if (one.tried) {
      // With nothing else to catch, the rule would take `coin()` to throw.
      const tried = [...(one.catch ? ["await work();"] : []), ...block(one.tried)];
      const caught = one.catch ? ["} catch {", ...block(one.catch)] : [];
      return ["try {", ...tried, ...caught, "} finally {", ...block(one.finally), "}"];
    }
    const verb = one.isReturned ? "return" : "await";
    if (one.within)
      return [`${verb} within(async () => {`, "await work();", ...block(one.within), "});"];
    if (one.handlers) {
      const links = one.handlers.flatMap((name, index) => [
        `${index === 0 ? `${verb} work().${name}(` : name === "or" ? "}, " : `}).${name}(`}async () => {`,
        ...block(one.blocks[index]),
      ]);
      return [...links, "});"];
    }
    if (one.loop === "do") return ["do {", ...block(one.body), "} while (coin());"];
    return ["while (coin()) {", ...block(one.body), "}"];
  }
  return [...opening, ...block(program)];
}

/** The file that is linted. `lines` begin on its second line. */
export const sourceOf = (type, lines) => `export async function run(flag: boolean) {
${lines.join("\n")}
}
declare class ${type} { ${names.map((name) => `${name}(): this;`).join(" ")} wait(): Promise<void> }
declare function make(): ${type}; declare function coin(): boolean;
declare function work(): Promise<void>; declare const failure: Error, kept: ${type}[];
async function borrow(builder: ${type}) { await builder.wait(); }
async function within(run: () => Promise<void>) { await run(); }
function look(builder: ${type}) { if (!builder) coin(); }
function keep(builder: ${type}) { kept.push(builder); }`;

class Plain {}
for (const name of names) {
  Plain.prototype[name] = function () {
    return this;
  };
}

const AsyncFunction = (async () => {}).constructor;
const failure = new Error("A failure that the program asked for");

/** Past this many, a coin gives `false`. With another seed, the rule may find a fault that lies deeper. */
const mostTosses = 11;

/** Runs every path. Gives the lines with a refused call, and those that make a chain left unfinished. */
export async function runAll({ tree, order, options }, lines) {
  const ordered = names.filter((name) =>
    new RegExp(`\\b${name}\\b`).test([order, ...Object.values(options.rules)]),
  );
  const factory = fluent(Plain, order, {
    ...options,
    always: names.filter((name) => !ordered.includes(name)),
  });
  const numbered = lines.map((line, index) =>
    /^[xy]\.|make/.test(line) ? `at(${index + 2}); ${line}` : line,
  );
  const helpers = "{ make, coin, flag, at, work, borrow, look, keep, failure, within }";
  const run = new AsyncFunction(helpers, numbered.join("\n"));
  const found = { refused: new Set(), dropped: new Set(), droppedByError: new Set() };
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
    const work = async () => {
      if (coin()) throw failure;
    };
    // A builder that has been refused a call, or given away, is out of the game. The others go on.
    const make = () => {
      const one = { step: factory(), calls: [], isOut: false, line, wait: work };
      for (const name of names) {
        one[name] = () => {
          try {
            if (!one.isOut) one.step[name]();
            if (ordered.includes(name)) one.calls.push(name);
          } catch (error) {
            if (!(error instanceof OrderError)) throw error;
            one.isOut = true;
            found.refused.add(line);
          }
          return one;
        };
      }
      builders.push(one);
      return one;
    };
    const at = (number) => {
      line = number;
    };
    const keep = (one) => Object.assign(one, { isOut: true });
    const given = { make, coin, flag: coin(), at, work, borrow: work, look() {}, keep, failure };
    const error = await run({ ...given, within: (callback) => callback() }).catch(
      (thrown) => thrown,
    );
    if (error && error !== failure) throw error;
    for (const one of builders) {
      if (one.isOut || accepts(tree, one.calls)) continue;
      found.dropped.add(one.line);
      if (error) found.droppedByError.add(one.line);
    }
  }
  return found;
}
