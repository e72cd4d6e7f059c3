import type { OrderedIn } from "../order/definition.js";
import type { Heading, Probe, Probed } from "./next.js";
import type {
  Erased,
  HasGeneric,
  InferOnly,
  Listed,
  Marker,
  Overloads,
  Same,
} from "./overloads.js";
import type { BuilderIn, Shown } from "./results.js";
import type { StepParts } from "./step.js";

/**
 * What a method needs. This does not depend on the step, so the compiler works it out only once.
 *   "keep"          it does not return the builder, or it returns `Next` or `Becomes`
 *   "returns this"  the usual method: one signature, which returns `this`, and no members
 *   "rebuild"       any other that may return the builder, or that has a guard
 * With "lend", a parameter's type uses `this`: see callbacks.ts.
 */
// biome-ignore format: one case a line
export type Treatment<Class, Name extends keyof Class, Definition, Declared = (Class & Probe)[Name]> =
  Marker & Declared extends InferOnly<{
    (): { "~marker": infer IsAlone };
    (this: infer Guard): (infer Result) & Heading<infer To>;
  }, infer _>
    ? unknown extends IsAlone ? WithLending<Class, Name, IsFollowed<Declared> extends true ? "keep" : OfSeveral<Declared, KindsOfEach<Overloads<Declared>[number], Class, Definition, Name>>>
    : ReturnsThis<Result, To, Class, keyof Declared> extends true ? "returns this"
    : WithLending<Class, Name, OfOne<Declared, Guard, BuilderIn<Result, Class, Definition, Name>>>
  : "keep";

// Only `this` has a `To`. Testing that first spares a result that is the caller's type parameter
// the second test, which would stay undecided.
// biome-ignore format: one case a line
type ReturnsThis<Result, To, Class, Members> =
  unknown extends To ? false : [Result, Members] extends [Class, never] ? true : false;

// Rebuilding a signature erases its type parameters. Where they may decide the result, that would
// lose the result's type, so the signature is kept, and `stepchain/chainable` reports it.
// biome-ignore format: one case a line
type OfOne<Declared, Guard, Kinds> =
  [Kinds] extends [never] ? (unknown extends Guard ? "keep" : UnlessGeneric<Declared>)
  : [Kinds] extends ["relative"] ? (Erased<Declared> extends Declared ? "rebuild" : "keep")
  : "rebuild";

// biome-ignore format: one case a line
type OfSeveral<Declared, Kinds> =
  [Kinds] extends [never] ? "keep"
  : [Kinds] extends ["relative" | "guarded"] ? UnlessGeneric<Declared>
  : "rebuild";

type UnlessGeneric<Declared> = HasGeneric<Declared> extends true ? "keep" : "rebuild";

type KindsOfEach<Signature, Class, Definition, Name> = Signature extends Listed
  ?
      | BuilderIn<Signature[1], Class, Definition, Name>
      | (unknown extends Signature[2] ? never : "guarded")
  : never;

// Whether a few overloads all return `Next` or `Becomes`, with no guard. It spares listing them.
// biome-ignore format: a table
type IsFollowed<Declared> =
  Marker & Declared extends InferOnly<{
    (): { "~marker": infer AreFew };
    (this: infer Guard): infer Result;
    (this: infer Guard): infer Result;
    (this: infer Guard): infer Result;
    (this: infer Guard): infer Result;
  }, infer _>
    ? unknown extends AreFew ? false : unknown extends Guard ? Same<Result | Unremarkable, Unremarkable> : false
    : false;

type Unremarkable = Probed[keyof Probed] | ReturnType<Marker>;

// A signature that is kept is compared whole, because to take it apart would erase its type
// parameters, and work out each parameter for all that they could be. An intersection drops the
// signatures that it has had already, so the marker comes last if the two probes give the same.
// biome-ignore format: one case a line
type WithLending<Class, Name extends keyof Class, How> =
  How extends "keep"
    ? (Class & Probe)[Name] & Marker & (Class & OtherProbe)[Name] extends InferOnly<() => { "~marker": infer AreSame }, infer _>
      ? unknown extends AreSame ? "lend, and keep" : "keep"
      : never
    : Same<ArgsOf<(Class & Probe)[Name]>, ArgsOf<Class[Name]>> extends true ? "rebuild" : "lend, and rebuild";

type OtherProbe = Heading<StepParts<unknown, "other">>;

type ArgsOf<Declared> =
  Declared extends InferOnly<(...args: infer Args) => void, infer _> ? Args : never;

/** Those of the order's members that may give another instance, rather than `this`. */
// biome-ignore format: one case a line
export type GivingAnother<Class, Definition, Name = OrderedIn<Definition>> =
  Name extends keyof Class
    ? (Class & Probe)[Name] extends infer Declared
      ? Declared extends InferOnly<() => infer Result, infer _>
        ? IsAnother<unknown extends Result ? Declared : Result, Class, Definition, Name>
        : never
      : never
  : never;

// biome-ignore format: one case a line
type IsAnother<Result, Class, Definition, Name> =
  [Shown<[Result], "~becomes"> | Exclude<BuilderIn<Result, Class, Definition, Name>, "this">] extends [never] ? never : Name;
