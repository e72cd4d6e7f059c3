import type { IsUnion, KeysOfUnion } from "type-fest";
import type { MemberName } from "../compose/member-name.js";
import type { ObjectBuilder } from "./object-builder.js";
import { startBuilder } from "./proxy.js";
import type { UnionBuilder } from "./union-builder.js";

/**
 * A builder for an object type: one setter for each field, in any order, once each. `build()`
 * compiles when every required field is set. In a union, each field that is set narrows the rest.
 *
 * Each setter returns a new builder, so use its result: the old builder does not change.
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
export function builder<Shape extends Buildable<Shape>>(): FirstStep<Shape, Shape, never>;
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
export function builder<Shape extends object, Result>(
  finish: [Problem<Shape>] extends [never] ? (fields: Shape) => Result : Problem<Shape>,
): FirstStep<Shape, Result, Result>;
export function builder(finish: unknown = (fields: object) => fields): unknown {
  if (typeof finish !== "function") {
    throw new TypeError("builder takes no argument, or a function from the fields to the result");
  }
  return startBuilder((fields) => finish(fields));
}

type FirstStep<Shape, Result, UnionResult> =
  IsUnion<Shape> extends true
    ? UnionBuilder<Shape, unknown, UnionResult>
    : ObjectBuilder<Shape, keyof Shape, Result>;

/** What `Shape` has to extend: any object if all is well, or else the message. */
type Buildable<Shape> = [Problem<Shape>] extends [never] ? object : Problem<Shape>;

type Problem<Shape> = [Shape] extends [object] ? FieldProblem<KeysOfUnion<Shape>> : never;

/** The twin of the cases in `member`, in proxy.ts. */
type FieldProblem<Name> = Name extends symbol | "then" | `@@${string}` | "build" | "$if"
  ? `builder cannot have a field named ${MemberName<Name>}`
  : Record<never, never> extends Record<Name & PropertyKey, never>
    ? "builder needs named fields, not an index signature"
    : never;
