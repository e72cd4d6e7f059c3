import type { FormerClass } from "./added-to-this.js";
import type { Advance } from "./advance.js";
import type { BuilderResultOverload, WithInstanceCallbacks } from "./callbacks.js";
import type { RecordFirstCall } from "./carried.js";
import type { MethodKind } from "./method-kind.js";
import type { Overloads, Signature } from "./overloads.js";
import type { StepParts } from "./parts.js";
import type { IsAlways } from "./rest.js";
import type { StepAfterThis } from "./step.js";
import type { StepResult } from "./step-result.js";
import type { WithCarriedTypes, WithNextStep } from "./this-types.js";

// One method of the class, as a step offers it: where it gave the builder, it gives the next step.

export type StepMethod<Class, Name extends keyof Class, Rest, Definition, Types> = MethodOfKind<
  MethodKind<Class, Name, Definition>,
  Class,
  Name,
  Advance<Definition, Rest, Name>,
  Definition,
  "$each" extends keyof Types ? TypesAfter<Name, Definition, Types> : Types
>;

type TypesAfter<Name, Definition, Types> =
  IsAlways<Definition, Name> extends true ? Types : RecordFirstCall<Types, Name>;

// From here on, `Rest` and `Types` are those of the next step. The kinds are in method-kind.ts.
// biome-ignore format: one case a line
type MethodOfKind<Kind, Class, Name extends keyof Class, Rest, Definition, Types> =
  Kind extends "keep" ? (Class & WithNextStep<StepParts<Class, Rest, Definition, Types>>)[Name]
  : Kind extends "returns this"
    ? (Class & WithCarriedTypes<Types>)[Name] extends (this: infer Guard, ...args: infer Args) => void
      ? unknown extends Guard ? (...args: Args) => StepAfterThis<Class, Rest, Definition, Types>
        : (this: GuardOnStep<Guard, Class>, ...args: Args) => StepAfterThis<Class, Rest, Definition, Types>
      : never
  : RebuiltMethod<Kind, StepParts<Class, Rest, Definition, Types>, Name>;

// biome-ignore format: one case a line
type RebuiltMethod<Kind, To extends StepParts, Name extends keyof To["class"]> =
  Kind extends "rebuild"
    ? RebuiltOverloads<Overloads<(To["class"] & WithNextStep<To>)[Name]>, To, Name, AttachedMembers<To["class"][Name]>>
  : Kind extends "rebuild, with this callback"
    ? RebuiltOverloads<Overloads<WithInstanceCallbacks<To, Name>>, To, Name, AttachedMembers<To["class"][Name]>>
  : Kind extends "look back" ? MethodOn<FormerClass<To["class"]>, To, Name>
  : BuilderResultOverload<To, Name> & WithInstanceCallbacks<To, Name>;

// biome-ignore format: one case a line
type MethodOn<Class, To extends StepParts, Name> =
  Name extends keyof Class
    ? MethodOfKind<MethodKind<Class, Name, To["definition"]>, Class, Name, To["rest"], To["definition"], To["carried"]>
    : never;

/** What a method has beside its signatures, as `log` has `info`. */
type AttachedMembers<Method> = keyof Method extends never ? unknown : Pick<Method, keyof Method>;

/**
 * A method's `this` parameter, on a step. The compiler would test the step against it, so the class
 * is tested here. A guard that the class fails stays, and the step then fails it in the error.
 */
type GuardOnStep<Guard, Class> = [Class] extends [Guard] ? unknown : Guard;

// biome-ignore format: one case a line
type RebuiltOverloads<Signatures, To extends StepParts, Name, Done> =
  Signatures extends [infer First extends Signature, ...infer Others]
    ? RebuiltOverloads<Others, To, Name, Done & (
        unknown extends First[2] ? (...args: First[0]) => StepResult<First[1], To, Name>
        : (this: GuardOnStep<First[2], To["class"]>, ...args: First[0]) => StepResult<First[1], To, Name>
      )>
    : Done;
