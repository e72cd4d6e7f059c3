import type { OrderedIn } from "../order/definition.js";
import type { Lent, PassingOn } from "./callbacks.js";
import type { Begun } from "./carried.js";
import type { Carrying, Heading } from "./next.js";
import type { Listed, Overloads } from "./overloads.js";
import type { Advance, IsAlways } from "./rest.js";
import type { Chained } from "./results.js";
import type { StepAfterThis, StepParts } from "./step.js";
import type { Treatment } from "./treatment.js";

// One member of the class, as a step offers it: where it gave the builder, it gives the next step.

export type StepMethod<Class, Name extends keyof Class, Rest, Definition, Types> = Rebuilt<
  Treatment<Class, Name, Definition>,
  Class,
  Name,
  Advance<Definition, Rest, Name>,
  Definition,
  "$each" extends keyof Types ? TypesAfter<Name, Definition, Types> : Types
>;

type TypesAfter<Name, Definition, Types> =
  IsAlways<Definition, Name> extends true ? Types : Begun<Types, Name>;

// biome-ignore format: one case a line
type Rebuilt<How, Class, Name extends keyof Class, Rest, Definition, Types> =
  How extends "keep" ? (Class & Heading<StepParts<Class, Rest, Definition, Types>>)[Name]
  : How extends "returns this"
    ? (Class & Carrying<Types>)[Name] extends (this: infer Guard, ...args: infer Args) => void
      ? unknown extends Guard ? (...args: Args) => StepAfterThis<Class, Rest, Definition, Types>
        : (this: Tested<Guard, Class>, ...args: Args) => StepAfterThis<Class, Rest, Definition, Types>
      : never
  : Reworked<How, StepParts<Class, Rest, Definition, Types>, Name>;

// biome-ignore format: one case a line
type Reworked<How, To extends StepParts, Name extends keyof To["class"]> =
  How extends "rebuild" ? Joined<Overloads<(To["class"] & Heading<To>)[Name]>, To, Name, MembersOf<To["class"][Name]>>
  : How extends "lend, and rebuild" ? Joined<Overloads<Lent<To, Name>>, To, Name, MembersOf<To["class"][Name]>>
  : PassingOn<To, Name> & Lent<To, Name>;

/** What a method has beside its signatures, as `log` has `info`. */
type MembersOf<Method> = keyof Method extends never ? unknown : Pick<Method, keyof Method>;

/**
 * A method's `this` parameter, on a step. The compiler would test the step against it, so the class
 * is tested here. A guard that the class fails stays, and the step then fails it in the error.
 */
type Tested<Guard, Class> = [Class] extends [Guard] ? unknown : Guard;

// biome-ignore format: one case a line
type Joined<Signatures, To extends StepParts, Name, Done> =
  Signatures extends [infer First extends Listed, ...infer Others]
    ? Joined<Others, To, Name, Done & (
        unknown extends First[2] ? (...args: First[0]) => Chained<First[1], To, Name>
        : (this: Tested<First[2], To["class"]>, ...args: First[0]) => Chained<First[1], To, Name>
      )>
    : Done;

/** A field or a getter. If the order names it, its value is treated as a method's result is. */
// biome-ignore format: one case a line
export type StepProperty<Class, Name extends keyof Class, Rest, Definition, Types> =
  Name extends OrderedIn<Definition>
    ? ValueAt<StepParts<Class, Advance<Definition, Rest, Name>, Definition, Begun<Types, Name>>, Name>
    : (Class & Carrying<Types>)[Name];

type ValueAt<To extends StepParts, Name extends keyof To["class"]> = Chained<
  (To["class"] & Heading<To>)[Name],
  To,
  Name
>;
