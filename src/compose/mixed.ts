import type { AbstractConstructor, IsAny } from "type-fest";
import type { IsAssignable } from "./is-assignable.js";

/** Any class, abstract or not. */
export type AnyClass = AbstractConstructor<object>;

export type InstanceOf<Class> =
  Class extends AbstractConstructor<infer Instance> ? Instance : unknown;

/** The class that `mix(Base, ...Mixins)` returns. */
export type Mixed<Base, Mixins> = Mixins extends readonly [infer First, ...infer Rest]
  ? Mixed<Apply<Base, First>, Rest>
  : Base;

/** The class that one mixin makes of `Base`. */
export type Apply<Base, Mixin> = Mixin extends (base: infer Needed) => infer Result
  ? Layer<Base, PassingArguments<OwnClass<Needed, Result>>>
  : Base;

/**
 * The class that a mixin declares. A generic mixin is read with its constraint as the base, and so
 * returns `Own & Needed`: inferring from that takes `Needed` off again.
 */
export type OwnClass<Needed, Result> =
  IsAny<Needed> extends true ? Result : Result extends infer Own & Needed ? Own : Result;

/**
 * In an intersection of classes, the compiler drops a constructor that takes `...args: any[]` and
 * adds its instance type to the other constructors. That is what keeps the base's arguments.
 */
type PassingArguments<Own> = Own extends AnyClass
  ? unknown[] extends ConstructorParameters<Own>
    ? Own
    : // biome-ignore lint/suspicious/noExplicitAny: the compiler looks for exactly this signature
      (new (...args: any[]) => InstanceOf<Own>) & { [Name in keyof Own]: Own[Name] }
  : Own;

/**
 * A call picks the first signature in an intersection, so the narrower side goes first. That may be
 * the base: the mixin's class repeats the members that it needs, which a subclass may have narrowed.
 */
type Layer<Base, Own> = [Narrowed<InstanceOf<Base>, InstanceOf<Own>>] extends [never]
  ? Base & Own
  : Own & Base;

/**
 * The members to which `Added` gives a narrower type than `Instance` does. The base's member is read
 * from an intersection with the rest of `Added`, so that `this` means the mixed instance on both sides.
 */
type Narrowed<Instance, Added> = {
  [Name in keyof Instance & keyof Added]: IsAssignable<
    (Instance & Omit<Added, Name>)[Name],
    Added[Name]
  > extends true
    ? never
    : Name;
}[keyof Instance & keyof Added];
