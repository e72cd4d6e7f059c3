import type { OrderedIn } from "../order/definition.js";
import type { IsOfFormerClass } from "./added-to-this.js";
import type {
  Erased,
  HasGeneric,
  InferOnly,
  Marker,
  Overloads,
  Same,
  Signature,
} from "./overloads.js";
import type { StepParts } from "./parts.js";
import type { BuilderIn, NamesOnResult } from "./results.js";
import type { OnUnknownStep, WithNextStep, WithUnknownStep } from "./this-types.js";

/**
 * What a step does with a method's signatures. This does not depend on the step, so the compiler
 * works it out only once.
 *   "keep"          it does not return the builder, or it returns `Next` or `Becomes`
 *   "returns this"  the usual method: one signature, which returns `this`, and no members
 *   "rebuild"       any other that may return the builder, or that has a guard
 *   "look back"     an earlier call replaced a field: see added-to-this.ts
 * With "with this callback", a parameter's type uses `this`: see callbacks.ts.
 */
// The marker is the last signature but one only if the method has a single signature.
// biome-ignore format: one case a line
export type MethodKind<Class, Name extends keyof Class, Definition, Declared = (Class & WithUnknownStep)[Name]> =
  Marker & Declared extends InferOnly<{
    (): { "~marker": infer IsAlone };
    (this: infer Guard): (infer Result) & WithNextStep<infer To>;
  }, infer _>
    ? unknown extends IsAlone ? CheckingCallbacks<Class, Name, KindOfOverloaded<Declared, Class, Definition, Name>>
    : ReturnsThis<Result, To, Class, keyof Declared> extends true ? "returns this"
    : CheckingCallbacks<Class, Name, KindOfSingle<Declared, Guard, BuilderIn<Result, Class, Definition, Name>>>
  : "keep";

// Whether the result is `this` and no more. Only `this` has a `To`. Testing that first spares a result
// that is the caller's type parameter the other tests, which would stay undecided.
// biome-ignore format: one case a line
type ReturnsThis<Result, To, Class, Members> =
  unknown extends To ? false
  : [Members] extends [never] ? Same<Result, Class & WithUnknownStep>
  : false;

// Rebuilding a signature erases its type parameters. Where they may decide the result, that would
// lose the result's type, so the signature is kept, and `stepchain/chainable` reports it.
// biome-ignore format: one case a line
type KindOfSingle<Declared, Guard, Builders> =
  [Builders] extends [never] ? (unknown extends Guard ? "keep" : UnlessGeneric<Declared>)
  : [Builders] extends ["relative"] ? (Erased<Declared> extends Declared ? "rebuild" : "keep")
  : "rebuild";

// biome-ignore format: one case a line
type KindOfOverloaded<Declared, Class, Definition, Name> =
  AllReturnNext<Declared> extends true ? "keep"
  : KindOfSeveral<Declared, BuildersInEach<Overloads<Declared>[number], Class, Definition, Name>>;

// biome-ignore format: one case a line
type KindOfSeveral<Declared, Builders> =
  [Builders] extends [never] ? "keep"
  : [Builders] extends ["relative" | "guarded"] ? UnlessGeneric<Declared>
  : "rebuild";

type UnlessGeneric<Declared> = HasGeneric<Declared> extends true ? "keep" : "rebuild";

type BuildersInEach<One, Class, Definition, Name> = One extends Signature
  ? BuilderIn<One[1], Class, Definition, Name> | (unknown extends One[2] ? never : "guarded")
  : never;

// Whether a few overloads all return `Next` or `Becomes`, with no guard. It spares listing them.
// biome-ignore format: a table
type AllReturnNext<Declared> =
  Marker & Declared extends InferOnly<{
    (): { "~marker": infer AreFew };
    (this: infer Guard): infer Result;
    (this: infer Guard): infer Result;
    (this: infer Guard): infer Result;
    (this: infer Guard): infer Result;
  }, infer _>
    ? unknown extends AreFew ? false
    : unknown extends Guard ? Same<Result | NextOrMarker, NextOrMarker>
    : false
  : false;

type NextOrMarker = OnUnknownStep[keyof OnUnknownStep] | ReturnType<Marker>;

// A parameter uses `this` if the method differs between two `this` types. A signature that is kept
// is compared whole, because to take it apart would erase its type parameters. An intersection drops
// the signatures that it has had already, so the marker comes last if the two are the same.
// biome-ignore format: one case a line
type CheckingCallbacks<Class, Name extends keyof Class, Kind> =
  true extends IsOfFormerClass<Class, Name> ? "look back"
  : Kind extends "keep"
    ? (Class & WithUnknownStep)[Name] & Marker & (Class & WithOtherUnknownStep)[Name] extends
      InferOnly<() => { "~marker": infer AreSame }, infer _>
      ? unknown extends AreSame ? "keep, with this callback" : "keep"
      : never
    : Same<ArgsOf<(Class & WithUnknownStep)[Name]>, ArgsOf<Class[Name]>> extends true ? "rebuild"
    : "rebuild, with this callback";

type WithOtherUnknownStep = WithNextStep<StepParts<unknown, "other">>;

type ArgsOf<Declared> =
  Declared extends InferOnly<(...args: infer Args) => void, infer _> ? Args : never;

/** Those of the order's members that may give another instance, rather than `this`. */
// biome-ignore format: one case a line
export type GivingAnotherInstance<Class, Definition, Name = OrderedIn<Definition>> =
  Name extends keyof Class
    ? (Class & WithUnknownStep)[Name] extends infer Declared
      ? Declared extends InferOnly<() => infer Result, infer _>
        ? IfAnotherInstance<unknown extends Result ? Declared : Result, Class, Definition, Name>
        : never
      : never
  : never;

// biome-ignore format: one case a line
type IfAnotherInstance<Result, Class, Definition, Name> =
  [NamesOnResult<[Result], "~becomes"> | Exclude<BuilderIn<Result, Class, Definition, Name>, "this">] extends [never]
    ? never
    : Name;
