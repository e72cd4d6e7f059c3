import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, compilers } from "../support/compiler.js";
import { called } from "../support/generated-types.js";
import { allowedAfter } from "../support/matcher.js";
import { scratchProject } from "../support/project.js";
import { names, picks, randomOrder, seed, walk } from "../support/random-orders.js";

// Random chains with helpers. Whatever compiles must run on every path, and must be a step exactly
// where it is typed as one. The compiler tells a chain's type by the error that it gives for it.

const classes = {
  Mutable: { result: "this", body: "this", options: {} },
  Copying: { result: "Copying", body: "new Copying()", options: {} },
  Immutable: { result: "Immutable", body: "new Immutable()", options: { immutable: true } },
  Unchanged: { result: "this", body: "this", options: { immutable: true } },
};

const head = `import { fluent } from "stepchain";
${Object.entries(classes)
  .map(([name, { result, body }]) => {
    const methods = names.map((method) => `${method}(): ${result} { return ${body}; }`);
    return `class ${name} { #own = 1; clone() { return new ${name}(); } ${methods.join(" ")} }`;
  })
  .join("\n")}
type Kind<Value> = Value extends { $if: unknown } ? "step" : "instance";
const typed = <Value>(value: Value) => value as unknown as { kind: Kind<Value> }["kind"];
export const chains: ((rounds: 0[][]) => unknown)[] = [];
`;

const link = fc.record({
  kind: fc.constantFrom("call", "call", "$if", "$if", "$if", "$each", "$fork"),
  steering: fc.integer({ min: 1, max: 2 }).chain(picks),
});

const sample = fc.record({
  order: randomOrder,
  links: fc.array(link, { minLength: 2, maxLength: 4 }),
  Class: fc.constantFrom(...Object.keys(classes)),
  unwraps: fc.nat(3).map((number) => number === 0),
});

/** A chain whose calls are allowed if no branch runs, and where it can, if all of them do. */
function written({ order: { tree, order, options }, links, Class, unwraps }) {
  const settings = JSON.stringify({ ...options, ...classes[Class].options });
  let text = `fluent(${Class}, ${JSON.stringify(order)}, ${settings})()`;
  const paths = [[], []];
  links.forEach(({ kind, steering }, at) => {
    const fits = (chain) =>
      chain.every((name, length) =>
        allowedAfter(tree, [...paths[1], ...chain.slice(0, length)], [name]).includes(name),
      );
    const tries = [0, 1, 2].map((shift) => steering.map((pick) => pick + shift));
    const chains = tries.map((steered) => walk(tree, steered, paths[0]).chain);
    const chain = chains.find(fits) ?? chains[0];
    if (kind === "$fork") text += ".$fork()";
    if (kind === "call") text += called(chain);
    if (kind === "$if") text += `.$if(rounds[${at}].length, (step) => step${called(chain)})`;
    if (kind === "$each") text += `.$each(rounds[${at}], (step) => step${called(chain)})`;
    if (kind === "call") paths[0].push(...chain);
    if (kind !== "$fork") paths[1].push(...chain);
  });
  return unwraps ? `${text}.$unwrap()` : text;
}

// Each of four links runs no round, one or three.
const everyPath = [0, 1, 2, 3].reduce(
  (paths) => paths.flatMap((path) => [0, 1, 3].map((length) => [...path, Array(length).fill(0)])),
  [[]],
);

function kindsOfValues(chain) {
  const kindOf = (rounds) => {
    try {
      return chain(rounds).$if ? "step" : "instance";
    } catch (error) {
      return error.message;
    }
  };
  return [...new Set(everyPath.map(kindOf))];
}

test.each(compilers)("types fit values on TypeScript %s", async (version) => {
  const numRuns = Number(process.env.CHAINS ?? (version === "7" ? 400 : 150));
  const chains = fc.sample(sample, { seed: seed + Number(version) * 10, numRuns }).map(written);
  const lines = chains.map((chain) => `chains.push((rounds) => typed(${chain}) satisfies never);`);
  const source = head + lines.join("\n");
  const diagnostics = await compile({ "chains.ts": source }, { version });

  using project = scratchProject({ "chains.js": transformSync(source, { loader: "ts" }).code });
  const program = await import(pathToFileURL(join(project.folder, "chains.js")).href);

  const results = chains.flatMap((chain, index) => {
    const errors = diagnostics.filter(({ line }) => line === head.split("\n").length + index);
    if (errors.some(({ code }) => code !== 1360)) return [];
    const types = errors[0]?.message.split("does not satisfy")[0].match(/step|instance/g) ?? [];
    return [{ chain, types, values: kindsOfValues(program.chains[index]) }];
  });
  const misfit = ({ types, values }) => values.some((value) => !types.includes(value));
  expect(results.filter(misfit)).toEqual([]);

  const count = (...kinds) =>
    results.filter(({ types }) => `${types.sort()}` === `${kinds}`).length;
  expect(count("step")).toBeGreaterThan(numRuns / 5);
  expect(count("instance")).toBeGreaterThan(numRuns / 60);
  // A type that allows both is never wrong, so it must stay the exception.
  expect(count("instance", "step")).toBeLessThan(numRuns / 20);
});
