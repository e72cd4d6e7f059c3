import type { IsAssignable } from "./is-assignable.js";
import type { MemberName } from "./member-name.js";

/**
 * The intersection of hand-written step interfaces: `Join<[A, B, C]>` is `A & B & C`.
 *
 * Where two parts have a member of the same name, one of the two types must be assignable to the
 * other. Otherwise the `Join` is a compile error that names the member, where a plain `&` would
 * give an overload or `never`.
 *
 * A part may be generic, as in `Join<[Row<Table>, Finish]>`. It cannot be a bare type parameter,
 * whose members are not known yet: write `Part & Finish` for that.
 *
 * @example
 * ```ts
 * import type { Join } from "stepchain";
 *
 * interface To {
 *   to(address: string): Join<[To, Send]>;
 * }
 * interface Send {
 *   send(): void;
 * }
 *
 * // @ts-expect-error: The parts disagree on the member id
 * type Wrong = Join<[{ id(): string }, { id(): number }]>;
 * ```
 */
export type Join<Parts extends Joinable<Parts>> = Intersect<Parts>;

/** `[A, B]` -> `A & B`. It reads no member, so the parts may refer to each other. */
type Intersect<Parts, Joined = unknown> = Parts extends readonly [infer First, ...infer Rest]
  ? Intersect<Rest, Joined & First>
  : Joined;

/**
 * What `Parts` has to extend: a list of objects if all is well, or else the message. Without the
 * `infer`, the compiler takes the constraint for a circular one.
 */
type Joinable<Parts> = [Problem<Parts>] extends [infer Message]
  ? [Message] extends [never]
    ? readonly object[]
    : Message
  : never;

type Problem<Parts> = [Parts] extends [readonly [] | readonly [unknown, ...unknown[]]]
  ? [Clashes<Parts>] extends [never]
    ? PrivateClash<Intersect<Parts>>
    : `The parts disagree on the member ${MemberName<Clashes<Parts>>}`
  : "Join takes a tuple, such as Join<[A, B]>";

/** `keyof` cannot see a private member, but a clash of two turns the intersection to `never`. */
type PrivateClash<Joined> =
  IsAssignable<Joined, never> extends true
    ? "The parts disagree on a private member, or one of them is never"
    : never;

/** `[{ a: 1; b: 1 }, { a: 1 }, { b: 2 }]` -> `"b"` */
type Clashes<Parts, Found = never> = Parts extends readonly [infer First, ...infer Rest]
  ? Clashes<Rest, Found | ClashesOfPair<First, Rest[number]>>
  : Found;

/** Distributes, so that each alternative of a union is compared. */
type ClashesOfPair<One, Other> = One extends unknown
  ? Other extends unknown
    ? Disagreeing<One, Other, keyof One & keyof Other>
    : never
  : never;

/** The names whose two types are such that neither can stand in for the other. */
type Disagreeing<One, Other, Name extends keyof One & keyof Other> = Name extends unknown
  ? IsAssignable<One[Name], Other[Name]> extends true
    ? never
    : IsAssignable<Other[Name], One[Name]> extends true
      ? never
      : Name
  : never;
