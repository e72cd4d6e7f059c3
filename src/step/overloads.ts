// Lists the signatures of a function type. The compiler has no way to do that but to infer the
// last few. A generic signature is listed with its type parameters at their constraints.

/** One signature. */
export type Signature = [args: unknown[], result: unknown, guard: unknown];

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
// Overloads<{ (a: 1): "x"; (b: 2): "y" }> -> [[[a: 1], "x", unknown], [[b: 2], "y", unknown]]
// biome-ignore format: one case a line
export type Overloads<Declared, Found extends Signature[] = [], Previous extends Signature[] = []> =
  NextEight<Declared, Found> extends infer Round extends Signature[]
    ? WithoutRepeats<Round, Previous> extends infer New extends Signature[]
      ? New extends [] ? Found
      : Round["length"] extends 8 ? Overloads<Declared, [...New, ...Found], Round>
      : [...New, ...Found]
    : never
  : never;

/** Whether one of the overloads is generic. */
export type HasGeneric<Declared> =
  NextEight<Declared, Overloads<Declared>> extends [] ? false : true;

// biome-ignore format: a table
type NextEight<Declared, Found extends Signature[]> = FunctionWith<Found> & Marker & Declared extends {
  (this: infer This1, ...args: infer Args1): InferOnly<infer Result1, infer _>;
  (this: infer This2, ...args: infer Args2): InferOnly<infer Result2, infer _>;
  (this: infer This3, ...args: infer Args3): InferOnly<infer Result3, infer _>;
  (this: infer This4, ...args: infer Args4): InferOnly<infer Result4, infer _>;
  (this: infer This5, ...args: infer Args5): InferOnly<infer Result5, infer _>;
  (this: infer This6, ...args: infer Args6): InferOnly<infer Result6, infer _>;
  (this: infer This7, ...args: infer Args7): InferOnly<infer Result7, infer _>;
  (this: infer This8, ...args: infer Args8): InferOnly<infer Result8, infer _>;
}
  ? AfterMarker<[
      [Args1, Result1, This1], [Args2, Result2, This2], [Args3, Result3, This3], [Args4, Result4, This4],
      [Args5, Result5, This5], [Args6, Result6, This6], [Args7, Result7, This7], [Args8, Result8, This8],
    ]>
  : [];

// biome-ignore format: one case a line
type AfterMarker<Signatures, Later extends unknown[] = []> =
  Signatures extends [...infer Earlier, infer Last extends Signature]
    ? Same<Last[0], ["~marker"]> extends true ? Later : AfterMarker<Earlier, [Last, ...Later]>
    : Later;

// biome-ignore format: one case a line
type FunctionWith<Signatures, Done = unknown> =
  Signatures extends [infer First extends Signature, ...infer Others]
    ? FunctionWith<Others, Done & ((this: First[2], ...args: First[0]) => First[1])>
    : Done;

// Those that a round has seen again are the generic ones, and they come last.
// biome-ignore format: one case a line
type WithoutRepeats<Signatures, Seen extends Signature[]> =
  Signatures extends [...infer Earlier, infer Last]
    ? true extends SameAsAny<Seen[number], Last> ? WithoutRepeats<Earlier, Seen> : Signatures
    : Signatures;

// For each member of a union.
type SameAsAny<Ones, Other> = Ones extends unknown ? Same<Ones, Other> : never;

/** Unlike assignability, this is not fooled by `any`, nor left undecided by a type parameter. */
export type Same<One, Other> =
  (<Type>() => Type extends One ? 1 : 2) extends <Type>() => Type extends Other ? 1 : 2
    ? true
    : false;
