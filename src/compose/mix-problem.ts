import type { IsAny } from "type-fest";
import type { IsAssignable } from "./is-assignable.js";
import type { MemberName } from "./member-name.js";
import type { AnyClass, Apply, InstanceOf, OwnClass } from "./mixed.js";

/**
 * Why the first faulty mixin cannot be applied, as in `"Mixin 2 needs ..."`, or else `never`.
 * The length of `Counter` is the number of the mixin that is being checked.
 */
export type MixProblem<
  Base,
  Mixins,
  Counter extends unknown[] = [unknown],
> = Mixins extends readonly [infer First, ...infer Rest]
  ? [Problem<Base, First>] extends [never]
    ? MixProblem<Apply<Base, First>, Rest, [...Counter, unknown]>
    : `Mixin ${Counter["length"]} ${Problem<Base, First>}`
  : never;

/** The rest of the message for one mixin. `Needed` is the base that its parameter asks for. */
type Problem<Base, Mixin> = Mixin extends ((base: infer Needed) => infer Result extends AnyClass)
  ? IsAny<Mixin | Result> extends true
    ? "is of type any, or returns any, so the mixed class would have no type"
    : [Base] extends [Needed]
      ? [Result] extends [Needed]
        ? OverrideProblem<Base, Needed, OwnClass<Needed, Result>>
        : "must return a subclass of its base, with the same constructor arguments"
      : BaseProblem<Lacking<InstanceOf<Base>, InstanceOf<Needed>> | Lacking<Base, Statics<Needed>>>
  : "is not a function from a class to a class";

type Statics<Class> = Omit<Class, "prototype">;

type BaseProblem<Names> = [Names] extends [never]
  ? "needs a base with another constructor, or with other private or protected members"
  : `needs a base with a fitting member ${MemberName<Names>}`;

/** `{ a: 1; b: 1 }` and `{ a: 1; b: 2; c: 3 }` -> `"b" | "c"` */
type Lacking<Offered, Needed, Name extends keyof Needed = keyof Needed> = Name extends unknown
  ? Offered extends Pick<Needed, Name>
    ? never
    : Name extends keyof Offered
      ? Name
      : Pick<Needed, Name> extends Required<Pick<Needed, Name>>
        ? Name
        : never
  : never;

/** Compares the instance members, and then the statics, of the base and of the mixin's class. */
type OverrideProblem<Base, Needed, Own> = ClashProblem<
  | Clashes<InstanceOf<Base>, keyof InstanceOf<Needed>, InstanceOf<Own>>
  | Clashes<Statics<Base>, keyof Needed, Own>,
  InstanceOf<Base> & InstanceOf<Own>
>;

/** `keyof` cannot see a private member, but a clash with one turns the instance to `never`. */
type ClashProblem<Names, Instance> = [Names] extends [never]
  ? [Instance] extends [never]
    ? "and its base have a member of the same name that is private in one of them"
    : never
  : `has an incompatible member ${MemberName<Names>}`;

/** The members of `Added` that cannot stand in for those of `Base`. */
type Clashes<Base, NeededNames, Added> = {
  [Name in keyof Base & keyof Added]: IsAssignable<Added[Name], Base[Name]> extends true
    ? never
    : Name extends NeededNames
      ? InheritedClash<Base[Name], Added, Name>
      : ChainingClash<Base, Added, Name>;
}[keyof Base & keyof Added];

/**
 * For a member that the mixin's constraint asks for. The mixin's class lists it even if it only
 * inherits it, so two differences are no clash: the real base has narrowed it, as `draw(): "x"`
 * narrows `draw(): string`, or its type mentions `this`, which differs from class to class.
 */
type InheritedClash<BaseMember, Added, Name extends keyof Added> =
  IsAssignable<BaseMember, Added[Name]> extends true
    ? never
    : MentionsThis<Added, Name> extends true
      ? never
      : Name;

/** Whether a member's type changes when it is read from a subtype, as only `this` makes it do. */
type MentionsThis<Instance, Name extends keyof Instance> = [Instance[Name]] extends [
  (Instance & { " subclass": true })[Name],
]
  ? false
  : true;

/** A method that returns `this`, or a promise of it, will return an instance of the base too. */
type ChainingClash<Base, Added, Name extends keyof Base & keyof Added> = [
  MentionsThis<Added, Name>,
  Added[Name],
] extends [true, (...args: infer Args) => infer Result]
  ? ((...args: Args) => Rebound<Result, Added, Base>) extends Base[Name]
    ? never
    : Name
  : Name;

/** `Added` -> `Added & Base`, also inside a promise. */
type Rebound<Result, Added, Base> =
  Result extends Promise<infer Value>
    ? Promise<Rebound<Value, Added, Base>>
    : Result extends Added
      ? Result & Base
      : Result;
