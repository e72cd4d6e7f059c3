import type {
  AllowsOthers,
  CallsAt,
  CanEnd,
  ListedAlways,
  NamesLeftAt,
  OrderedIn,
  OutlookAt,
  PropertiesIn,
  WithAlways,
} from "../order/definition.js";
import type { MethodsOf, NeverAlways } from "./class-members.js";

// What a step allows, given what is left of its order. That `Rest` is one of:
//   a string   the step knows what is left
//   a tuple    it is one of these, after `$if` or `$each`. A call must be valid in all of them
//   unknown    it could be anything, after `$dynamic`

/** The calls of the order that may come next. */
// biome-ignore format: one case a line
export type Offered<Definition, Rest> =
  [Rest] extends [string] ? CallsAt<Definition, Rest>
  : Rest extends unknown[] ? CallsAtAll<Definition, Rest>
  : OrderedIn<Definition>;

type CallsAtAll<Definition, Rests, Common = unknown> = Rests extends [infer Rest, ...infer Others]
  ? CallsAtAll<Definition, Others, Common & CallsAt<Definition, Rest>>
  : Common;

/** The calls that every step allows. */
// biome-ignore format: one case a line
export type AlwaysOn<Class, Definition> =
  Definition extends WithAlways
    ? Definition extends AllowsOthers
      ? Exclude<MethodsOf<Class>, OrderedIn<Definition> | PropertiesIn<Definition> | NeverAlways>
      : ListedAlways<Definition> & keyof Class
  : never;

/** Whether a call that a step allows is one of those that every step allows. */
// biome-ignore format: one case a line
export type IsAlways<Definition, Name> =
  Definition extends string ? false
  : Name extends OrderedIn<Definition> ? false : true;

/** `true` if the chain is whole, `false` if it is not, and `boolean` if that depends on a branch. */
// biome-ignore format: one case a line
export type IsWhole<Definition, Rest> =
  [Rest] extends [string] ? CanEnd<Definition, Rest>
  : Rest extends unknown[] ? { [Index in keyof Rest]: CanEnd<Definition, Rest[Index]> }[number]
  : true;

/** The same for "no call at all may follow". After `$dynamic` that is not known, and so `false`. */
// biome-ignore format: one case a line
export type IsFinished<Class, Definition, Rest> =
  Definition extends WithAlways
    ? [AlwaysOn<Class, Definition>] extends [never] ? IsUsedUp<Definition, Rest> : false
    : IsUsedUp<Definition, Rest>;

/** The same for "no call of the order may follow", which does not depend on the class. */
// biome-ignore format: one case a line
export type IsUsedUp<Definition, Rest> =
  [Rest] extends [string] ? HasNoCalls<Definition, Rest>
  : Rest extends unknown[] ? { [Index in keyof Rest]: HasNoCalls<Definition, Rest[Index]> }[number]
  : false;

type HasNoCalls<Definition, Rest> = [CallsAt<Definition, Rest>] extends [never] ? true : false;

/** Assignable to another when it is past none of the calls that the other still has to come. */
// biome-ignore format: one case a line
export type CallsLeft<Definition, Rest> =
  [Rest] extends [string] ? CallSet<NamesLeftAt<Definition, Rest>>
  : Rest extends unknown[] ? { [Index in keyof Rest]: CallSet<NamesLeftAt<Definition, Rest[Index]>> }[number]
  : CallSet<OrderedIn<Definition>>;

/** Assignable to another when it has all its names. The error lists those that it lacks. */
export type CallSet<Names> = { [Name in Names & PropertyKey]: true };

/** Assignable to another when it allows every chain that the other allows. */
// biome-ignore format: one case a line
export type Allows<Definition, Rest, Verbatim = never> =
  [Rest] extends [string] ? Allowing<OutlookAt<Definition, Rest, Verbatim>>
  : Rest extends unknown[]
    ? { [Index in keyof Rest]: Allowing<OutlookAt<Definition, Rest[Index], Verbatim>> }[number]
  : Allowing<unknown>;

/** Turns assignability round: the more it allows, the more it can stand in for. */
interface Allowing<in Chains> {
  chain: (chain: Chains) => void;
}
