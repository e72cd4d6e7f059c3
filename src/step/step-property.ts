import type { OrderedIn } from "../order/definition.js";
import type { FormerClass, IsOfFormerClass } from "./added-to-this.js";
import type { Advance } from "./advance.js";
import type { RecordFirstCall } from "./carried.js";
import type { MemberOf } from "./member-of.js";
import type { StepParts } from "./parts.js";
import type { BuilderIn } from "./results.js";
import type { StepForThis, StepResult } from "./step-result.js";
import type { NextStepOf, WithCarriedTypes, WithNextStep, WithUnknownStep } from "./this-types.js";

// A field or a getter of the class, as a step offers it.

// biome-ignore format: one case a line
export type StepProperty<Class, Name extends keyof Class, Rest, Definition, Types> =
  true extends IsOfFormerClass<Class, Name>
    ? PropertyOn<FormerClass<Class>, Name & keyof FormerClass<Class>, Rest, Definition, Types>
    : PropertyOn<Class, Name, Rest, Definition, Types>;

// biome-ignore format: one case a line
type PropertyOn<Class, Name extends keyof Class, Rest, Definition, Types> =
  Name extends OrderedIn<Definition>
    ? OrderedValue<StepParts<Class, Advance<Definition, Rest, Name>, Definition, RecordFirstCall<Types, Name>>, Name>
  : UnorderedValue<StepParts<Class, Rest, Definition, Types>, Name>;

// If the order names it, its value is treated as a method's result is. A `Next<this>` is a step already,
// and is not examined: in `(not | equal)*`, the type of `not` would then depend on itself.
// biome-ignore format: one case a line
type OrderedValue<To extends StepParts, Name extends keyof To["class"], Class = To["class"]> =
  [BuilderIn<(Class & WithUnknownStep)[Name & keyof Class], Class, To["definition"], Name>] extends [never]
    ? ValueAt<To, Name>
    : StepResult<ValueAt<To, Name>, To, Name>;

// Otherwise only `this` becomes a step, at the same place. A promise comes as it is, and so does another
// instance, which is also what a `parent?: this` holds.
// biome-ignore format: one case a line
type UnorderedValue<
  Here extends StepParts, Name extends keyof Here["class"],
  Plain = (Here["class"] & WithCarriedTypes<Here["carried"]>)[Name],
> =
  unknown extends MemberOf<[Plain], "~next step", Name> ? Plain
  : [Plain] extends [object] ? StepIfThis<ValueAt<Here, Name>, Here>
  : Plain;

// A `Next<this>` is a step already.
// biome-ignore format: one case a line
type StepIfThis<Value, Here extends StepParts> =
  Value extends unknown ? (NextStepOf<Value> extends StepParts ? StepForThis<Value, Here> : Value) : never;

type ValueAt<To extends StepParts, Name extends keyof To["class"]> = (To["class"] &
  WithNextStep<To>)[Name];
