import type { InferOnly } from "./overloads.js";

/**
 * The type of a member, or `unknown` if there is none: MemberOf<[{ size: 1 }], "size", ...> -> 1
 *
 * It asks by inference. A test such as `Item extends { size: unknown }` would stay undecided in a
 * caller's generic function. The type comes in a box, since nothing is inferred from a bare `Item`.
 * The answer waits until `Known` is known, or it would be given for the engine's own type parameters.
 */
// biome-ignore format: one case a line
export type MemberOf<Boxed, Name extends PropertyKey, Known> =
  Known extends unknown
    ? Boxed extends InferOnly<[WithMember<Name, infer Member>], infer _> ? Member : never
    : never;

export type WithMember<Name extends PropertyKey, Member> = { [Key in Name]: Member };
