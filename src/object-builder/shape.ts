import type { KeysOfUnion } from "type-fest";
import type { MemberName } from "../compose/member-name.js";

/**
 * The type of a plain object with the fields of `Shape`. That is `Shape` itself, unless it can be
 * called or has private members: `class Money { #tag; cents }` -> `Pick<Money, "cents">`.
 */
export type PlainObject<Shape> = Shape extends unknown
  ? Pick<Shape, keyof Shape> extends Shape
    ? Shape
    : Pick<Shape, keyof Shape>
  : never;

/** Why there can be no builder for `Shape`, or else `never`. */
export type ShapeProblem<Shape> = [Shape] extends [object]
  ? FieldProblem<KeysOfUnion<Shape>>
  : never;

/**
 * The objects that a finishing function takes. An optional parameter takes more than those:
 * `{ a?: number } | undefined` -> `{ a?: number }`.
 */
// biome-ignore format: one case a line
export type ShapeOf<Parameter> =
  [Parameter] extends [object] ? Parameter
  : unknown extends Parameter ? object
  : Extract<Parameter, object>;

/** Why a finishing function cannot take a `Shape`, or else `never`. */
// biome-ignore format: one case a line
export type FinisherProblem<Shape> =
  [Shape] extends [never] ? "The finishing function gets the fields, so its parameter must take an object"
  : [PlainObject<Shape>] extends [Shape] ? ShapeProblem<Shape>
  : "The finishing function gets a plain object, so its parameter cannot have private members or be callable";

type FieldProblem<Name> = Name extends ReservedName
  ? `builder cannot have a field named ${MemberName<Name>}`
  : IsPattern<Name> extends true
    ? "builder needs named fields, not an index signature"
    : never;

/** The names for which the proxy, in proxy.ts, gives no setter. */
type ReservedName =
  "build" | "$defaults" | "$if" | "$ifDefined" | "then" | "__v_raw" | `@@${string}` | symbol;

/** Whether `Name` stands for many names, as `string` does. Only then does `{}` have them "all". */
type IsPattern<Name> =
  Record<never, never> extends Record<Name & PropertyKey, never> ? true : false;
