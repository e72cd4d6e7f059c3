import type { ListedAlways, OrderedIn, PropertiesIn } from "../order/definition.js";
import type { AnyFunction } from "./class-members.js";
import type { AnyStep, PartsOf, StepParts } from "./parts.js";
import type { StepAt } from "./step.js";

/**
 * The same step, on a class that you name. `StepAfter` knows no arguments, so it gives `unknown`
 * for a type that its calls accumulate. With this, a helper keeps that type.
 *
 * `Class` is the type of an instance, and needs every member that the order and its options name.
 *
 * @example
 * ```ts
 * import { type Becomes, fluent, type StepAfter, type WithClass } from "stepchain";
 * declare class List<Item = never> {
 *   add<Added>(item: Added): Becomes<this, List<Item | Added>>;
 *   done(): Item[];
 * }
 * const list = fluent(() => new List(), "add+ done", { immutable: true });
 *
 * type Filled<Item> = WithClass<StepAfter<typeof list, "add">, List<Item>>;
 * const withZero = <Item>(step: Filled<Item>) => step.add(0).done();
 *
 * const items: (string | number)[] = withZero(list().add("a"));
 * ```
 */
// `any` and `never` pass every constraint, so they give a sentence, which stops the first use.
// biome-ignore format: one case a line
export type WithClass<Steps extends AnyStep, Class extends ClassFor<Steps>> =
  0 extends 1 & Steps ? "WithClass needs a step, not 'any'"
  : [Steps] extends [never] ? "WithClass needs a step, not 'never'"
  : 0 extends 1 & Class ? "WithClass needs a class, not 'any'"
  : [Class] extends [never] ? "WithClass needs a class, not 'never'"
  : EachOn<PartsOf<Steps>, Class>;

type EachOn<Parts extends StepParts, Class> = Parts extends unknown
  ? StepAt<Class, Parts["rest"], Parts["definition"], Parts["carried"]>
  : never;

// What `fluent` asks of a class. `Pick` keeps an optional property optional.
// biome-ignore format: one case a line
type ClassFor<Steps, Definition = PartsOf<Steps>["definition"], Former = PartsOf<Steps>["class"]> =
  0 extends 1 & Steps ? unknown
  : [Steps] extends [never] ? unknown
  : {
      [Name in keyof Pick<Former, NamedIn<Definition> & keyof Former>]:
        Name extends PropertiesIn<Definition> ? unknown : AnyFunction;
    };

type NamedIn<Definition> =
  OrderedIn<Definition> | PropertiesIn<Definition> | ListedAlways<Definition>;
