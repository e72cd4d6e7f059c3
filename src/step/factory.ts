import type { DefinitionOf, Start } from "../order/definition.js";
import type {
  Always,
  LooseOrder,
  Methods,
  OrderOptions,
  OrderProblem,
  Properties,
} from "../order/grammar.js";
import type { reservedName, unknownMethod, unknownProperty, Worded } from "../order/problems.js";
import type { StateTable } from "../order/tree.js";
import type { NothingCarried } from "./carried.js";
import type { AnyFunction, NeverAlways, NeverOrdered } from "./class-members.js";
import type { StepAt } from "./step.js";
import type { Uninferred } from "./uninferred.js";

// From the arguments of `fluent` to the first step, or to what is wrong with them.

/**
 * The type that `fluent` returns. With `isolatedDeclarations`, an exported factory needs it.
 *
 * Give it the same order and options as `fluent`. If they differ, the assignment does not compile.
 *
 * @example
 * ```ts
 * import { type Factory, fluent } from "stepchain";
 * export declare class Email { from(address: string): this; to(address: string): this; send(): void }
 *
 * const order = "from to+ send";
 * export const email: Factory<typeof Email, typeof order> = fluent(Email, order);
 * ```
 */
export type Factory<
  Make extends (new (...args: never) => unknown) | AnyFunction,
  Order extends string | StateTable,
  Options extends OrderOptions = NoOptions,
> = Make extends unknown // Being conditional keeps the compiler from working out its variance.
  ? (...args: ArgumentsOf<Make>) => FirstStep<InstanceOf<Make>, AsConst<Order>, AsConst<Options>>
  : never;

export type NoOptions = Record<never, never>;

// biome-ignore format: one case a line
type ArgumentsOf<Make> =
  Make extends new (...args: infer Args) => unknown ? Args
  : Make extends (...args: infer Args) => unknown ? Args
  : never;

// biome-ignore format: one case a line
export type InstanceOf<Make> =
  Make extends new (...args: never) => infer Instance ? Instance
  : Make extends (...args: never) => infer Instance ? Instance
  : unknown;

// A type as `fluent` infers it: { always: ["a"] } -> { readonly always: readonly ["a"] }
// Being conditional keeps this name out of declarations.
type AsConst<Written> = Written extends object
  ? { readonly [Key in keyof Written]: AsConst<Written[Key]> }
  : Written;

// biome-ignore format: one case a line
export type FirstStep<Class, Order, Options> = Uninferred<
  [Problem<Class, Order, Options>] extends [never]
    ? unknown extends Class ? "The class must have a type, not 'any'"
      : StepAt<Class, Start<DefinitionOf<Order, Options>>, DefinitionOf<Order, Options>, NothingCarried>
    : Problem<Class, Order, Options>,
  Order
>;

// The compiler also tries these types with `Order` unknown and at its constraint. Testing `Order`
// alone first stops it there, rather than deep in the parser.
// biome-ignore format: one case a line
export type Problem<Class, Order, Options, Whole = Order> =
  Order extends unknown
    ? string extends Order ? LooseOrder
    : StateTable extends Order ? LooseOrder
    : [Whole] extends [Order]
      ? [OrderProblem<Order, Options>] extends [never]
        ? [Properties<Options>] extends [never] ? NameProblem<Class, Methods<Order, Options>, Always<Options>>
          : | NameProblem<Class, Exclude<Methods<Order, Options>, Properties<Options>>, Always<Options>>
            | PropertyProblem<Class, Properties<Options>>
        : OrderProblem<Order, Options>
    : LooseOrder
  : never;

// The run-time twin is fluent/check-names.ts.
// biome-ignore format: one case a line
type NameProblem<Class, Ordered, Listed, Reserved = (Ordered & NeverOrdered) | (Listed & NeverAlways)> =
  [Reserved] extends [never] ? NeedsAClassAndNotATypeParameter<Class, Ordered | Listed>
  : Worded<typeof reservedName, Reserved>;

// biome-ignore format: one case a line
type PropertyProblem<Class, Name> =
  Name extends NeverOrdered | "then" ? Worded<typeof reservedName, Name>
  : Name extends keyof Class ? never
  : unknown extends Class ? never
  : Worded<typeof unknownProperty, Name>;

// The names that the class lacks. For a type parameter that stays undecided, and the error then
// shows this name. For a generic class, the compiler first tries the call with nothing known of it.
// biome-ignore format: one case a line
type NeedsAClassAndNotATypeParameter<Class, Names> =
  [keyof Class] extends [never] ? (unknown extends Class ? never : Worded<typeof unknownMethod, Names>)
  : UnknownMethods<Class, Names>;

// biome-ignore format: one case a line
type UnknownMethods<Class, Name> =
  Name extends keyof Class
    ? Class[Name] extends AnyFunction ? never : Worded<typeof unknownMethod, Name>
    : Worded<typeof unknownMethod, Name>;
