import type { Simplify } from "type-fest";
import type { InferOnly, Same } from "../step/overloads.js";
import type { StepsAt } from "./steps.js";
import type { FieldIn, KeysOf, Named } from "./table-types.js";

// The members that the table does not name. They are as on the class, but where one gave `this`, it
// gives the step that it is on. The run-time twin is `resultOf`, in proxy.ts.

export type Unnamed<Now, Class, Table> = Staying<OthersOf<Class, Table>, Now, Class, Table>;

// Without `Simplify`, the class's keys would be sifted again for each state.
type OthersOf<Class, Table> = Table extends unknown
  ? Simplify<Without<Class, FieldIn<Table> | Named<Table>>>
  : never;

// Unlike `Omit`, this keeps the members of a class that has an index signature.
type Without<Class, Names> = {
  [Name in keyof Class as Name extends Names ? never : Name]: Class[Name];
};

type Staying<Members, Now, Class, Table> = {
  [Name in keyof Members]: UnnamedMember<
    GivesThis<Class, Name & KeysOf<Class, Table>>,
    Members[Name],
    Now,
    Class,
    Table
  >;
};

// biome-ignore format: one case a line
type UnnamedMember<How, Declared, Now, Class, Table> =
  How extends "no" ? Declared
  : How extends "getter" ? StepsAt<Now, Class, Table>
  : How extends "method" ? (...args: ArgsOf<Declared>) => StepsAt<Now, Class, Table>
  : (...args: ArgsOf<Declared>) => Promise<StepsAt<Now, Class, Table>>;

// Looked up on `This`, a member has that as its `this`, which can then be told from the class. It
// first asks for the mark by inference, or a caller's type parameter would leave the tests undecided.
// biome-ignore format: one case a line
type GivesThis<Class, Name extends keyof Class, Boxed extends [unknown] = [This<Class>[Name]]> =
  Name extends unknown
    ? Boxed extends InferOnly<[MayGive<Mark<infer IsThis>>], infer _>
      ? unknown extends IsThis ? "no" : HowItGives<Boxed[0], This<Class>>
      : never
    : never;

type This<Class> = Class & Mark<true>;

type Mark<IsThis> = { "~this"?: IsThis };

type MayGive<Value> = Value & (() => Value & PromiseLike<Value>);

// A generic or overloaded method is "no", and so keeps its signatures.
// biome-ignore format: one case a line
type HowItGives<Member, This> =
  Same<Member, This> extends true ? "getter"
  : Same<Member, (...args: ArgsOf<Member>) => This> extends true ? "method"
  : Same<Member, (...args: ArgsOf<Member>) => Promise<This>> extends true ? "async method"
  : "no";

type ArgsOf<Method> =
  Method extends InferOnly<(...args: infer Args) => void, infer _> ? Args : never;
