import type { CanEnd, PropertiesIn } from "../order/definition.js";
import type { Tokens } from "../order/tokens.js";
import type { Advance } from "./advance.js";
import type { Changed, NothingCarried } from "./carried.js";
import type { InferOnly } from "./overloads.js";
import type { AnyStep, PartsOf, StepParts } from "./parts.js";
import type { AlwaysOn, Offered } from "./rest.js";
import type { StepAt } from "./step.js";

// The public types that ask about an order without calling it.

type AnyFactory = (...args: never) => AnyStep;

/**
 * The step after some calls, for the signature of a helper. A later step fits it too, if that
 * allows all that this one does. Calls that the order refuses are a compile error.
 *
 * Type arguments are not part of `Calls`, so give what they would have carried as `Types`.
 *
 * @example
 * ```ts
 * import { fluent, type StepAfter } from "stepchain";
 * declare class Email { from(address: string): this; to(address: string): this; send(): void }
 * const email = fluent(Email, "from to+ send");
 *
 * const toSupport = (step: StepAfter<typeof email, "from">) => step.to("help@example.com");
 * toSupport(email().from("a@example.com")).send();
 * ```
 */
export type StepAfter<
  Factory extends AnyFactory,
  // A constraint may refer to its own parameter only inside a member, and every string has this one.
  Calls extends string & {
    valueOf: CallsProblem<Factory, Calls> extends never ? unknown : CallsProblem<Factory, Calls>;
  },
  Types extends object = NothingCarried,
> = Calls extends unknown
  ? RestAfterCalls<Factory, Calls> extends [infer Rest]
    ? StepAt<
        PartsAfter<ResultOf<Factory>, Spaced<Calls>>["class"],
        Rest,
        FirstParts<Factory>["definition"],
        Changed<PartsAfter<ResultOf<Factory>, Spaced<Calls>>["carried"], Types>
      >
    : RestAfterCalls<Factory, Calls>
  : never;

/**
 * The names of the calls that a step allows next, without the `$` helpers.
 *
 * @example
 * ```ts
 * import { fluent, type NextCalls } from "stepchain";
 * declare class Email { from(address: string): this; to(address: string): this; send(): void }
 *
 * const step = fluent(Email, "from to+ send")().from("a@example.com").to("b@example.com");
 * type Names = NextCalls<typeof step>; // "to" | "send"
 * ```
 */
export type NextCalls<Here extends AnyStep> = 0 extends 1 & Here
  ? "NextCalls needs a step, not 'any'"
  : keyof Here & OfferedAt<PartsOf<Here>>;

/**
 * `true` if the calls are a whole valid chain. One that stops early is `false`, and so is one with
 * a misspelt name.
 *
 * @example
 * ```ts
 * import { type Accepts, fluent } from "stepchain";
 * declare class Email { from(address: string): this; to(address: string): this; send(): void }
 * const email = fluent(Email, "from to+ send");
 *
 * const whole: Accepts<typeof email, "from to send"> = true;
 * const early: Accepts<typeof email, "from to"> = false;
 * ```
 */
// biome-ignore format: one case a line
export type Accepts<Factory extends AnyFactory, Calls extends string> =
  Calls extends unknown
    ? 0 extends 1 & Factory ? "Accepts needs a factory, not 'any'"
    : string extends Calls ? boolean
    : Tokens<Calls> extends string ? Tokens<Calls>
    : RestAfterCalls<Factory, Calls> extends [infer Rest] ? CanEnd<FirstParts<Factory>["definition"], Rest>
    : false
  : never;

type OfferedAt<Steps extends StepParts> = Steps extends unknown
  ? Offered<Steps["definition"], Steps["rest"]> | AlwaysOn<Steps["class"], Steps["definition"]>
  : never;

type ResultOf<Call> = Call extends (...args: never) => InferOnly<infer Result, infer _>
  ? Result
  : never;

type FirstParts<Factory> = PartsOf<ResultOf<Factory>>;

type Spaced<Calls> = Tokens<Calls & string> extends [infer Text] ? Text : never;

// RestAfterCalls<typeof email, "from"> -> ["to+, send"]. A problem is a bare string.
// biome-ignore format: one case a line
type RestAfterCalls<Factory, Calls> =
  string extends Calls ? "The calls must be a literal"
  : Tokens<Calls & string> extends [infer Text]
    ? RestFrom<FirstParts<Factory>["class"], FirstParts<Factory>["definition"], FirstParts<Factory>["rest"], Text>
  : Tokens<Calls & string>;

type CallsProblem<Factory, Calls> = Calls extends unknown
  ? Extract<RestAfterCalls<Factory, Calls>, string>
  : never;

type RestFrom<Class, Definition, Rest, Unread> = Unread extends `${infer Name} ${infer Others}`
  ? Name extends Offered<Definition, Rest> | AlwaysOn<Class, Definition>
    ? RestFrom<Class, Definition, Advance<Definition, Rest, Name>, Others>
    : `The order does not allow '${Name}' there`
  : [Rest];

// Makes each call, with type parameters at their constraints, to learn its class and what it carries.
type PartsAfter<Here, Unread> = Unread extends `${infer Name} ${infer Others}`
  ? PartsAfter<AfterCall<Here, Name>, Others>
  : PartsOf<Here>;

// A method that returns a value still moves the order on.
// biome-ignore format: one case a line
type AfterCall<Here, Name, Result = StepInResult<MemberResult<Here, Name>>> =
  0 extends 1 & Result ? MovedOn<Here, Name>
  : [Result] extends [never] ? MovedOn<Here, Name>
  : Result;

type MemberResult<Here, Name> =
  Name extends PropertiesIn<PartsOf<Here>["definition"]>
    ? Here[Name & keyof Here]
    : ResultOf<Here[Name & keyof Here]>;

// A step may be thenable itself.
type StepInResult<Result> = Result extends AnyStep ? Result : Extract<Awaited<Result>, AnyStep>;

type MovedOn<Here, Name> = StepAt<
  PartsOf<Here>["class"],
  Advance<PartsOf<Here>["definition"], PartsOf<Here>["rest"], Name>,
  PartsOf<Here>["definition"],
  PartsOf<Here>["carried"]
>;
