import type { AnyFunction } from "./class-members.js";

// A class and a function need a signature of `fluent` each, or they would lose their type
// parameters. If both were tried, every mistake would be reported as "No overload matches this
// call". So the one that is not meant asks for an argument more, which takes it out of the running.
export type UnlessFunction<Given> = IsFunction<Given> extends true ? [never] : [];
export type IfFunction<Given> = unknown extends Given
  ? []
  : IsFunction<Given> extends true
    ? []
    : [never];

// biome-ignore format: one case a line
type IsFunction<Given> =
  [Given] extends [new (...args: never) => unknown] ? false : [Given] extends [AnyFunction] ? true : false;

// Lets `Given` be inferred from an argument. The compiler looks past `undefined`, and so still sees
// one signature, which it must to carry type parameters over to the factory.
export type Inferring<Given> = Given & undefined;
