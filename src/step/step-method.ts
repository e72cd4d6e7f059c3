import type { OrderedIn } from "../order/definition.js";
import type { Begun } from "./carried.js";
import type { Heading } from "./next.js";
import type { Erased, HasGeneric, InferOnly, Listed, Marker, Overloads } from "./overloads.js";
import type { Advance, IsAlways } from "./rest.js";
import type { BuilderIn, Chained } from "./results.js";
import type { StepAfterThis, StepParts } from "./step.js";

// One method of the class, as a step offers it: where it returned the builder, it returns the next step.

export type StepMethod<Class, Name extends keyof Class, Rest, Definition, Types> = Rebuilt<
  Treatment<(Class & Heading<StepParts>)[Name], Class, Name, Definition>,
  Class,
  Name,
  Advance<Definition, Rest, Name>,
  Definition,
  "$each" extends keyof Types
    ? IsAlways<Definition, Name> extends true
      ? Types
      : Begun<Types, Name>
    : Types
>;

// biome-ignore format: one case a line
type Rebuilt<
  How, Class, Name extends keyof Class, Rest, Definition, Types,
  Declared = (Class & Heading<StepParts<Class, Rest, Definition, Types>>)[Name],
> =
  How extends "keep" ? Declared
  : How extends "returns this"
    ? Declared extends (...args: infer Args) => void ? (...args: Args) => StepAfterThis<Class, Rest, Definition, Types> : never
  : ChainEach<Overloads<Declared>, StepParts<Class, Rest, Definition, Types>, OrderedIn<Definition> | Name>;

// biome-ignore format: one case a line
type ChainEach<Signatures, To extends StepParts, Names, Done = unknown> =
  Signatures extends [infer First extends Listed, ...infer Others]
    ? ChainEach<Others, To, Names, Done & ((...args: First[0]) => Chained<First[1], To, Names>)>
    : Done;

// What a method needs. This does not depend on the step, so the compiler works it out only once.
//   "keep"          it does not return the builder, or it returns `Next` or `Becomes`
//   "returns this"  the usual method: one signature, which returns `this` and nothing else
//   "rebuild"       any other that may return the builder
// biome-ignore format: one case a line
type Treatment<Declared, Class, Name, Definition> =
  Marker & Declared extends InferOnly<{ (): { "~marker": infer IsAlone }; (): infer Result }, infer _>
    ? [IsAlone] extends [true]
      ? IsThis<[Result], Class> extends true ? "returns this"
        : TreatmentOfOne<Declared, BuilderIn<Result, Class, OrderedIn<Definition> | Name>>
      : TreatmentOfSeveral<Declared, BuilderInEach<Overloads<Declared>[number], Class, OrderedIn<Definition> | Name>>
    : "keep";

// It infers before it tests, for the reason that `Shown` in results.ts does.
// biome-ignore format: one case a line
type IsThis<Boxed, Class> =
  Class extends unknown
    ? Boxed extends InferOnly<[Heading<infer To>], infer _>
      ? unknown extends To ? false : Boxed extends [Class] ? true : false
      : false
  : never;

// Rebuilding a signature erases its type parameters. If they decide which relative of the class it
// returns, that would lose the result's type, so it is kept, and `stepchain/chainable` reports it.
// biome-ignore format: one case a line
type TreatmentOfOne<Declared, Kinds> =
  [Kinds] extends [never] ? "keep"
  : [Kinds] extends ["relative"] ? (Erased<Declared> extends Declared ? "rebuild" : "keep")
  : "rebuild";

// biome-ignore format: one case a line
type TreatmentOfSeveral<Declared, Kinds> =
  [Kinds] extends [never] ? "keep"
  : [Kinds] extends ["relative"] ? (HasGeneric<Declared> extends true ? "keep" : "rebuild")
  : "rebuild";

type BuilderInEach<Signature, Class, Names> = Signature extends Listed
  ? BuilderIn<Signature[1], Class, Names>
  : never;
