import type { IsUnion } from "type-fest";
import type { ObjectBuilder } from "./object-builder.js";
import { startBuilder } from "./proxy.js";
import type { FinisherProblem, PlainObject, ShapeOf, ShapeProblem } from "./shape.js";
import type { UnionBuilder } from "./union-builder.js";

/**
 * A builder for an object type: one setter for each field, in any order, once each. `build()`
 * compiles when every required field is set. In a union, each field that is set narrows the rest.
 * `$defaults` gives values to the fields that are left unset.
 *
 * Each setter returns a new builder, so use its result: the old builder does not change.
 * `build()` makes a plain object. To make an instance of a class, give `builder` a function.
 *
 * @example
 * ```ts
 * import { builder } from "stepchain";
 *
 * type User = { name: string; age: number; email?: string };
 *
 * builder<User>().age(36).name("Ada").build();
 * // @ts-expect-error: MissingFields<"age">
 * builder<User>().name("Ada").build();
 * ```
 */
export function builder<Shape extends Buildable<GenericAdvice, Shape>>(): FirstStep<
  PlainObject<Shape>,
  PlainObject<Shape>,
  never
>;
/**
 * A builder whose `build()` hands the fields to `finish` and returns what that returns. Give the
 * parameter of `finish` a type, since that is where the fields come from.
 *
 * @example
 * ```ts
 * import { builder } from "stepchain";
 *
 * const link = builder((parts: { host: string; path?: string }) => {
 *   return new URL(parts.path ?? "/", `https://${parts.host}`);
 * });
 * link.host("example.com").build().href;
 * ```
 */
export function builder<Parameter, Result>(
  finish: Finisher<GenericAdvice, ShapeOf<Parameter>, Result>,
): FirstStep<ShapeOf<Parameter>, Result, Result>;
export function builder(finish: unknown = (fields: object) => fields): unknown {
  if (typeof finish !== "function") {
    throw new TypeError("builder takes no argument, or a function from the fields to the result");
  }
  return startBuilder((fields) => finish(fields));
}

/** A `UnionBuilder` takes `never` for "no finishing function", so it has a result of its own. */
type FirstStep<Shape, Result, UnionResult> =
  IsUnion<Shape> extends true
    ? UnionBuilder<Shape, unknown, UnionResult>
    : ObjectBuilder<Shape, keyof Shape, Result>;

// While `Shape` is a type parameter, the compiler cannot work out the next two types. Its error then
// shows them by name, with their arguments, which is how `_Advice` reaches the user.

/** What `Shape` has to extend: any object if all is well, or else the message. */
type Buildable<_Advice, Shape> = [ShapeProblem<Shape>] extends [never]
  ? object
  : ShapeProblem<Shape>;

/** What `finish` has to be: a function of the fields if all is well, or else the message. */
type Finisher<_Advice, Shape, Result> = [FinisherProblem<Shape>] extends [never]
  ? (fields: Shape) => Result
  : FinisherProblem<Shape>;

type GenericAdvice = "builder cannot list the fields of a type parameter: pass a builder in";
