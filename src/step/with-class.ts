import type { ListedAlways, OrderedIn, PropertiesIn } from "../order/definition.js";
import type { AnyFunction } from "./class-members.js";
import type { AnyStep, PartsOf, StepParts } from "./parts.js";
import type { StepAt } from "./step.js";

/**
 * The same step, on a class that you name. `StepAfter` knows no arguments, so it gives `unknown`
 * for a type that its calls accumulate. With this, a helper keeps that type.
 *
 * `Class` is the type of an instance, and needs every member that the order and its options name.
 * Write `List<Item>`: a bare type parameter has no methods that a step could offer.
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
// These pass any constraint, so they give a sentence, which stops the first use. For a type parameter
// the test stays undecided, and the error shows the sentence too.
// biome-ignore format: one case a line
export type WithClass<Steps extends AnyStep, Class extends Needs<Steps>["class"]> =
  IsAnyOrNever<Steps> extends true ? "WithClass needs a step, not 'any' or 'never'"
  : IsAnyOrNever<Class> extends true ? "WithClass needs a class, not 'any', 'never' or a type parameter"
  : EachOn<PartsOf<Steps>, Class>;

type IsAnyOrNever<Type> = 0 extends 1 & Type ? true : [Type] extends [never] ? true : false;

type EachOn<Parts extends StepParts, Class> = Parts extends unknown
  ? StepAt<Class, Parts["rest"], Parts["definition"], Parts["carried"]>
  : never;

// By index, so that in `<Here extends Filled<1>> = WithClass<Here, List<2>>` the compiler goes by the
// constraint of `Here`. Without it, the test would stay undecided, and refuse every class.
type Needs<Steps> = Steps extends unknown ? { class: ClassFor<Steps> } : never;

// What `fluent` asks of a class. `Pick` keeps an optional property optional.
// biome-ignore format: one case a line
type ClassFor<Steps, Definition = PartsOf<Steps>["definition"], Former = PartsOf<Steps>["class"]> =
  0 extends 1 & Steps ? unknown
  : {
      [Name in keyof Pick<Former, NamedIn<Definition> & keyof Former>]:
        Name extends PropertiesIn<Definition> ? unknown : AnyFunction;
    };

type NamedIn<Definition> =
  OrderedIn<Definition> | PropertiesIn<Definition> | ListedAlways<Definition>;
