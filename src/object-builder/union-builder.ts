import type { IsEqual, IsUnion, Simplify, UnionToIntersection } from "type-fest";
import type {
  AnyBuilder,
  Build,
  FieldValue,
  ObjectBuilder,
  RequiredFields,
} from "./object-builder.js";

/**
 * A step of `builder<Shape>()` while `Shape` is still a union. Each setter drops the members that
 * do not fit its value, and once one member is left the chain goes on as an `ObjectBuilder`.
 *
 * `Given` holds the fields set so far, and `Branched` names those that a branch of `$if` has set.
 * `Result` is what the finishing function returns, or `never` if there is no such function.
 *
 * Here `$if` offers only the fields that all members share, so set the discriminant before it.
 *
 * @example
 * ```ts
 * import { builder, type UnionBuilder } from "stepchain";
 *
 * type Pet = { kind: "cat"; name: string } | { kind: "dog"; name: string; breed: string };
 *
 * const named: UnionBuilder<Pet, { name: string }> = builder<Pet>().name("Rex");
 * named.kind("dog").breed("collie").build();
 * ```
 */
export type UnionBuilder<Shape, Given = unknown, Result = never, Branched = never> = {
  readonly [Name in keyof Omit<AllFields<Shape>, keyof Given | (Branched & PropertyKey)>]-?: Setter<
    Shape,
    Given,
    Result,
    Branched,
    Name
  >;
} & {
  /** Makes a fresh object of the fields. It can be called once they make a member of the union. */
  readonly build: UnionBuild<Shape, Given, Result>;
  /** Sets shared optional fields if `condition` is truthy. The branch must return its chain. */
  readonly $if: <After extends AnyBuilder>(
    condition: unknown,
    branch: (
      step: ObjectBuilder<
        Shape,
        Exclude<SharedFields<Shape>, keyof Given | Branched>,
        unknown,
        Missing<Shape, Given>
      >,
    ) => After,
  ) => UnionBuilder<
    Shape,
    Given,
    Result,
    Branched | Exclude<SharedFields<Shape>, keyof Given | keyof After>
  >;
};

/** One object with every member's fields. Mapping over it, not over their names, keeps JSDoc. */
type AllFields<Shape> = UnionToIntersection<{ [Name in keyof Shape]: unknown }>;

/** Only a field whose type differs between members has to learn the type of its argument. */
type Setter<Shape, Given, Result, Branched, Name extends PropertyKey> =
  Varies<Shape, Name> extends true
    ? <Value extends ValueIn<Shape, Name>>(
        value: Value,
      ) => Next<Fitting<Shape, Name, Value>, With<Given, Name, Value>, Result, Branched>
    : (
        value: ValueIn<Shape, Name>,
      ) => Next<Having<Shape, Name>, With<Given, Name, ValueIn<Shape, Name>>, Result, Branched>;

type Next<Shape, Given, Result, Branched> = [IsUnion<Shape>, Fits<Shape, Given>] extends [
  false,
  true,
]
  ? ObjectBuilder<
      Shape,
      Exclude<keyof Shape, keyof Given | Branched>,
      Finished<Shape, Result>,
      Extract<Branched, RequiredFields<Shape>>
    >
  : UnionBuilder<Shape, Given, Result, Branched>;

type UnionBuild<Shape, Given, Result> =
  Fits<Complete<Shape, Given>, Given> extends true
    ? () => Finished<Complete<Shape, Given>, Result>
    : [Missing<Shape, Given>] extends [never]
      ? FitsNoMember<Given>
      : Build<Missing<Shape, Given>, never>;

/** Stands in for `build` when a value of a union type leaves the fields possibly at odds. */
type FitsNoMember<Given> = { readonly fitsNoMember: Given };

type Finished<Shape, Result> = [Result] extends [never] ? Shape : Result;

type With<Given, Name extends PropertyKey, Value> = Simplify<Given & Record<Name, Value>>;

/** `{ a: 1 } | { a: 2 } | { b: 3 }` and `"a"` -> `1 | 2` */
type ValueIn<Shape, Name> = Shape extends unknown ? FieldValue<Shape, Name & keyof Shape> : never;

/** The members that have the field. */
type Having<Shape, Name> = Shape extends unknown
  ? Name extends keyof Shape
    ? Shape
    : never
  : never;

/** The members whose field takes `Value`, or some alternative of it. */
type Fitting<Shape, Name, Value> = Shape extends unknown
  ? Value extends ValueIn<Shape, Name>
    ? Having<Shape, Name>
    : never
  : never;

/** Whether the members that have the field give it different types. */
type Varies<Shape, Name, Member = Having<Shape, Name>> = false extends (
  Member extends unknown
    ? IsEqual<ValueIn<Member, Name>, ValueIn<Shape, Name>>
    : never
)
  ? true
  : false;

/** The fields that every member has, with one type: setting them narrows nothing. */
type SharedFields<Shape, Name extends keyof Shape = keyof Shape> = Name extends unknown
  ? Varies<Shape, Name> extends true
    ? never
    : Name
  : never;

/** Whether every value that `Given` may hold agrees with some member. */
type Fits<Shape, Given> = [Given] extends [
  Shape extends unknown ? Pick<Shape, keyof Given & keyof Shape> : never,
]
  ? true
  : false;

/** The members whose required fields are all set. */
type Complete<Shape, Given> = Shape extends unknown
  ? [RequiredFields<Shape>] extends [keyof Given]
    ? Shape
    : never
  : never;

/** The required fields not set yet: those that all members have, or failing that the others. */
type Missing<Shape, Given, Unset = Exclude<RequiredFields<Shape>, keyof Given>> = [
  Extract<Unset, keyof Shape>,
] extends [never]
  ? Unset
  : Extract<Unset, keyof Shape>;
