import type { InferOnly, Overloads, Same } from "../step/overloads.js";
import type { StepsAt } from "./steps.js";
import type { FieldIn, Named, ValuesOf } from "./table-types.js";

// A member that the table names, as a step offers it: where it gave the object, it gives the steps
// of its target. The run-time twin is `resultOf`, in proxy.ts.

// The usual method has one signature and no members, and returns `this`. It is told by the
// marker in front of it, which spares listing its overloads.
// biome-ignore format: one case a line
export type StepMember<Declared, Class, Table, Target> =
  Marker & Declared extends InferOnly<{
    (): { "~marker": infer IsAlone };
    (...args: infer Args): (infer Result) & Holding<FieldIn<Table> & string, infer Value>;
  }, infer _>
    ? unknown extends Value ? AnyMember<Declared, Class, Table, Target>
    : [IsAlone, keyof Declared, Same<Result, Class>] extends [true, never, true] ? (...args: Args) => StepsAt<Target, Class, Table>
    : AnyMember<Declared, Class, Table, Target>
  : never;

type Marker = () => { "~marker": true };

// A method that does not give the object stays as it is declared, with its type parameters.
// biome-ignore format: one case a line
type AnyMember<Declared, Class, Table, Target, Signatures = Overloads<Declared>> =
  true extends GivesObject<Signatures[number & keyof Signatures], Table> ? Rebuilt<Signatures, Class, Table, Target, MembersOf<Declared>>
  : true extends HoldsObject<[Declared], Table> ? Moved<Declared, Class, Table, Target>
  : Declared;

/** What a method has beside its signatures, as a debounced one has `cancel`. */
type MembersOf<Method> = keyof Method extends never ? unknown : Pick<Method, keyof Method>;

// biome-ignore format: one case a line
type Rebuilt<Signatures, Class, Table, Target, Done> =
  Signatures extends [[infer Args extends unknown[], infer Result, unknown], ...infer Others]
    ? Rebuilt<Others, Class, Table, Target, Done & ((...args: Args) => MovedIfObject<Result, Class, Table, Target>)>
    : Done;

type MovedIfObject<Result, Class, Table, Target> =
  true extends HoldsObject<[Result], Table> ? Moved<Result, Class, Table, Target> : Result;

type GivesObject<Signature, Table> = Signature extends [unknown, infer Result, unknown]
  ? HoldsObject<[Result], Table>
  : never;

// Whether a result, or what it resolves to, is the object. It first asks for the field by inference,
// because a test of a result that is a caller's type parameter would stay undecided.
// biome-ignore format: one case a line
type HoldsObject<Boxed extends [unknown], Table, Field = FieldIn<Table>> =
  Field extends string
    ? Boxed extends InferOnly<[Holding<Field, infer Value> & PromiseLike<Holding<Field, infer Value>>], infer _>
      ? unknown extends Value ? false : IsObject<Boxed[0] | Awaited<Boxed[0]>, Table>
      : never
    : never;

type Holding<Field extends string, Value> = { [Key in Field]: Value };

/** The object is whatever has the field, and every member that the table names. */
// biome-ignore format: one case a line
type IsObject<Result, Table> =
  Result extends object ? (FieldIn<Table> | Named<Table> extends keyof Result ? true : false) : false;

// biome-ignore format: one case a line
type Moved<Result, Class, Table, Target> =
  Result extends unknown
    ? IsObject<Result, Table> extends true ? StepsAt<Target, ClassOf<Result, Class, Table>, Table>
    : true extends IsObject<Awaited<Result>, Table> ? Promising<Result, Moved<Awaited<Result>, Class, Table, Target>>
    : Result
  : never;

/** The class of an object's steps: its own, unless that would leave the field fewer values. */
export type ClassOf<Given, Class, Table> = [ValuesOf<Class, Table>] extends [ValuesOf<Given, Table>]
  ? Given
  : Class;

// The same kind of promise, with its own members, but of another value.
// biome-ignore format: one part a line
type Promising<Result, Value, Own extends keyof Result = Exclude<keyof Result, keyof Promise<unknown>>> =
  & (keyof Promise<unknown> extends keyof Result ? Promise<Value> : PromiseLike<Value>)
  & ([Own] extends [never] ? unknown : Pick<Result, Own>);
