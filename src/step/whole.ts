/**
 * Any chain on a class that may end here, or the instance that its last call handed back. Declare
 * it as the result of a callback that must finish a builder, and pass that result to `unwrap`.
 *
 * @example
 * ```ts
 * import { fluent, type Whole } from "stepchain";
 * declare class Column { type(name: string): this; notNull(): this }
 * const column = fluent(Column, "type notNull?");
 *
 * const finished: Whole<Column> = column().type("text");
 * // @ts-expect-error: is not assignable to type 'Whole<Column>'
 * const unfinished: Whole<Column> = column();
 * ```
 */
// Every step has `$each`, which keeps out an unfinished one that happens to fit the class.
export type Whole<Class> =
  WholeStep<Class, "an unfinished chain has no $unwrap"> | (Class & { $each?: never });

// With `$each` here too, the error for any step is about this member of the union, and shows `_Hint`.
type WholeStep<Class, _Hint> = { $unwrap(): Class; $each?: unknown };
