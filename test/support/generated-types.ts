// Pieces for tests that write a program and have the compiler check it.

export const preamble = (names) => `
import { type Accepts, type Factory, fluent, type NextCalls, type StepAfter } from "stepchain";
class Plain { ${names.map((name) => `${JSON.stringify(name)}() { return this; }`).join(" ")} }
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function offers<Wanted>(): <Step>(
  step: Step,
  ...mismatch: Same<Exclude<keyof Step, \`$\${string}\`>, Wanted> extends true ? [] : [never]
) => void;
`;

export const definition = (order, options = {}) =>
  `fluent(Plain, ${JSON.stringify(order)}, ${JSON.stringify(options)})`;

export const called = (chain) => chain.map((name) => `.${name}()`).join("");

/** A statement that compiles only if `step` has exactly these methods. */
export const offers = (step, names) =>
  `offers<${names.map((name) => JSON.stringify(name)).join(" | ") || "never"}>()(${step});`;

/** Diagnostics, each with the line that it is about. */
export function withLines(diagnostics, source) {
  const lines = source.split("\n");
  return diagnostics.map(({ line, message }) => `${lines[line - 1]}\n${message}`);
}
