import type { AlwaysIn, CallsAt, MethodsIn, OutlookAt, RestAfter } from "../order/position.js";

// A step does not always know where it is. Its `Rest` is one of:
//   a string   one place in the order
//   a tuple    one of these places, after `$if` or `$each`. A call must be valid in all of them
//   unknown    any place, after `$dynamic`

// biome-ignore format: one case a line
export type Offered<Definition, Rest> = AlwaysIn<Definition> | (
  [Rest] extends [string] ? CallsAt<Definition, Rest>
  : Rest extends unknown[] ? CallsAtAll<Definition, Rest>
  : MethodsIn<Definition>
);

type CallsAtAll<Definition, Cases, Common = unknown> = Cases extends [infer Case, ...infer Others]
  ? CallsAtAll<Definition, Others, Common & CallsAt<Definition, Case>>
  : Common;

// biome-ignore format: one case a line
export type Advance<Definition, Rest, Name> =
  Name extends AlwaysIn<Definition> ? Rest
  : [Rest] extends [string] ? RestAfter<Definition, Rest, Name>
  : Rest extends unknown[] ? Strictest<Definition, { [Index in keyof Rest]: RestAfter<Definition, Rest[Index], Name> }>
  : unknown;

// Drops each case that allows all that another allows, so a row of `$if`s does not double them.
// Strictest<Definition, ["a?, b", "b"]> -> "b"
// biome-ignore format: one case a line
export type Strictest<Definition, Cases, Kept extends unknown[] = []> =
  Cases extends [infer Case, ...infer Others]
    ? Allows<Definition, Case> extends Allows<Definition, Kept> ? Strictest<Definition, Others, Kept>
      : Strictest<Definition, Others, [...Narrower<Definition, Kept, Case>, Case]>
  : Kept extends [infer Only] ? Only
  : Kept;

type Narrower<Definition, Cases, Than, Kept extends unknown[] = []> = Cases extends [
  infer Case,
  ...infer Others,
]
  ? Narrower<
      Definition,
      Others,
      Than,
      Allows<Definition, Case> extends Allows<Definition, Than> ? Kept : [...Kept, Case]
    >
  : Kept;

/** Assignable to another when it allows every chain that the other allows. */
export interface Permits<in Outlook> {
  chain: (outlook: Outlook) => void;
}

// biome-ignore format: one case a line
export type Allows<Definition, Rest, Verbatim = never> =
  [Rest] extends [string] ? Permits<OutlookAt<Definition, Rest, Verbatim>>
  : Rest extends unknown[] ? { [Index in keyof Rest]: Permits<OutlookAt<Definition, Rest[Index], Verbatim>> }[number]
  : Permits<unknown>;
