// Lists the signatures of a function type. The compiler has no way to do that but to infer the
// last few. A generic signature is listed with its type parameters at their constraints.

/** One signature. */
export type Listed = [args: unknown[], result: unknown];

/**
 * Infers from a type without then comparing it. For a generic method that would compare two steps,
 * and so need the very method that is being worked out. Nothing is inferred for `Pending`, which
 * only holds the conditional open until then.
 */
export type InferOnly<Type, Pending> = Pending extends unknown ? unknown : Type;

/** A signature to put in front of a function's own, to tell where those begin. */
export type Marker = (...args: ["~marker"]) => { "~marker": true };

/** The last signature, with its type parameters at their constraints. */
export type Erased<Declared> = Declared extends (
  ...args: infer Args
) => InferOnly<infer Result, infer _>
  ? (...args: Args) => Result
  : never;

// An intersection drops a signature that it has had already. So each round puts those that it found
// in front of the marker, and the next sees the ones before them. A generic signature is not dropped:
// eight of those hide all earlier overloads.
// Overloads<{ (a: 1): "x"; (b: 2): "y" }> -> [[[a: 1], "x"], [[b: 2], "y"]]
// biome-ignore format: one case a line
export type Overloads<Declared, Found extends Listed[] = [], Previous extends Listed[] = []> =
  Unlisted<Declared, Found> extends infer Round extends Listed[]
    ? Without<Round, Previous> extends infer New extends Listed[]
      ? New extends [] ? Found
      : Round["length"] extends 8 ? Overloads<Declared, [...New, ...Found], Round>
      : [...New, ...Found]
    : never
  : never;

/** Whether one of the overloads is generic. */
export type HasGeneric<Declared> =
  Unlisted<Declared, Overloads<Declared>> extends [] ? false : true;

// biome-ignore format: a table
type Unlisted<Declared, Found extends Listed[]> = Joined<Found> & Marker & Declared extends {
  (...args: infer Args1): InferOnly<infer Result1, infer _>;
  (...args: infer Args2): InferOnly<infer Result2, infer _>;
  (...args: infer Args3): InferOnly<infer Result3, infer _>;
  (...args: infer Args4): InferOnly<infer Result4, infer _>;
  (...args: infer Args5): InferOnly<infer Result5, infer _>;
  (...args: infer Args6): InferOnly<infer Result6, infer _>;
  (...args: infer Args7): InferOnly<infer Result7, infer _>;
  (...args: infer Args8): InferOnly<infer Result8, infer _>;
}
  ? AfterMarker<[
      [Args1, Result1], [Args2, Result2], [Args3, Result3], [Args4, Result4],
      [Args5, Result5], [Args6, Result6], [Args7, Result7], [Args8, Result8],
    ]>
  : [];

// biome-ignore format: one case a line
type AfterMarker<Signatures, Later extends unknown[] = []> =
  Signatures extends [...infer Earlier, infer Last extends Listed]
    ? Identical<Last[0], ["~marker"]> extends true ? Later : AfterMarker<Earlier, [Last, ...Later]>
    : Later;

// biome-ignore format: one case a line
type Joined<Signatures, Done = unknown> =
  Signatures extends [infer First extends Listed, ...infer Others]
    ? Joined<Others, Done & ((...args: First[0]) => First[1])>
    : Done;

// biome-ignore format: one case a line
type Without<Signatures, Seen extends Listed[], Kept extends unknown[] = []> =
  Signatures extends [infer First, ...infer Others]
    ? Without<Others, Seen, true extends Identical<Seen[number], First> ? Kept : [...Kept, First]>
    : Kept;

// For each member of a union. Unlike assignability, this is not fooled by `any`.
// biome-ignore format: one case a line
type Identical<Ones, Other> =
  Ones extends unknown
    ? (<Type>() => Type extends Ones ? 1 : 2) extends <Type>() => Type extends Other ? 1 : 2 ? true : false
  : never;
