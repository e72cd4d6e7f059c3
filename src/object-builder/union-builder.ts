import type { IsUnion, Simplify, UnionToIntersection } from "type-fest";
import type {
  AnyBuilder,
  AnyValue,
  Build,
  CheckedAs,
  KeepName,
  ObjectBuilder,
  RequiredFields,
} from "./object-builder.js";
import type {
  Complete,
  Fits,
  Fitting,
  Having,
  Missing,
  SharedFields,
  ValueIn,
  Varies,
} from "./union-members.js";

/**
 * A step of `builder<Shape>()` while `Shape` is still a union. Each setter drops the members that
 * do not fit its value, and once one member is left the chain goes on as an `ObjectBuilder`.
 *
 * `Given` holds the fields set so far, and `Branched` names those that a branch has set.
 * `Result` is what the finishing function returns, or `never` if there is no such function.
 *
 * Here a branch offers only the fields that all members share, and there is no `$defaults`, so set
 * the discriminant first.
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
    branch: (step: BranchStart<Shape, Given, Branched>) => After,
  ) => AfterUnionBranch<Shape, Given, Result, Branched, After>;
  /** `$if` for a value that may be missing: the branch gets it, unless it is `null` or `undefined`. */
  readonly $ifDefined: <Value extends AnyValue, After extends AnyBuilder>(
    value: Value,
    branch: (step: BranchStart<Shape, Given, Branched>, value: NonNullable<Value>) => After,
  ) => AfterUnionBranch<Shape, Given, Result, Branched, After>;
};

/** What a branch is given: setters for the shared fields that are left. */
type BranchStart<Shape, Given, Branched> = KeepName<
  ObjectBuilder<
    Shape,
    Exclude<SharedFields<Shape>, keyof Given | Branched>,
    unknown,
    Missing<Shape, Given>
  >
>;

type AfterUnionBranch<Shape, Given, Result, Branched, After> = KeepName<
  UnionBuilder<
    Shape,
    Given,
    Result,
    Branched | Exclude<SharedFields<Shape>, keyof Given | keyof After>
  >
>;

/** One object with every member's fields. Mapping over it, not over their names, keeps JSDoc. */
type AllFields<Shape> = UnionToIntersection<{ [Name in keyof Shape]: unknown }>;

/** Only a field whose type differs between members has to learn the type of its argument. */
type Setter<Shape, Given, Result, Branched, Name extends PropertyKey> =
  Varies<Shape, Name> extends true
    ? UnionSetter<Shape, Given, Result, Branched, Name>
    : (
        value: ValueIn<Shape, Name>,
      ) => NextStep<Having<Shape, Name>, With<Given, Name, ValueIn<Shape, Name>>, Result, Branched>;

/**
 * The setter of a field, such as a discriminant, whose value picks among the members of a union.
 * You need not write it. It is the name that a declaration file gives to such a setter.
 */
export type UnionSetter<Shape, Given, Result, Branched, Name extends PropertyKey> = <
  Value extends ValueIn<Shape, Name>,
>(
  value: CheckedAs<Value, ValueIn<Shape, Name>>,
) => NextStep<Fitting<Shape, Name, Value>, With<Given, Name, Value>, Result, Branched>;

/** The step after a setter: an `ObjectBuilder` once one member is left and the fields fit it. */
type NextStep<Shape, Given, Result, Branched> = [IsUnion<Shape>, Fits<Shape, Given>] extends [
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

/** The type of `build`: a function once the fields make up some member. */
type UnionBuild<Shape, Given, Result> =
  Fits<Complete<Shape, Given>, Given> extends true
    ? () => Finished<Complete<Shape, Given>, Result>
    : [Missing<Shape, Given>] extends [never]
      ? FitsNoMember<Given>
      : Build<Missing<Shape, Given>, never>;

/** Stands in for `build` when, say, `kind` may be "cat" or "dog", and a dog's field was set. */
type FitsNoMember<Given> = { readonly fitsNoMember: Given };

type Finished<Shape, Result> = [Result] extends [never] ? Shape : Result;

type With<Given, Name extends PropertyKey, Value> = Simplify<Given & Record<Name, Value>>;
