import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import type { State } from "../state.js";
import type { AnyFunction, Call, CallOrRead, Node } from "../syntax.js";

// What a rule tells the analysis. What it gets back is in findings.ts.

/**
 * The values that a rule wants followed. `followed` lists the protocols by which the receiver is
 * being followed already.
 */
export interface Subject {
  /** The chains that begin with the result of a call, or with what that result is awaited for. */
  startsAt(node: Maker, isAwaited: boolean, followed: readonly Protocol[]): Start[];
  /** The chains in a variable or field that a method is called on, and that was set elsewhere. */
  foundIn(node: Node, followed: readonly Protocol[]): Start[];
  /** The chains that begin in the parameters of a callback. */
  givenTo(callback: AnyFunction): ParameterStart[];
  /** Whether to read this property is a call of an order. */
  isOrderedRead?(node: TSESTree.MemberExpression): boolean;
}

/** What may give a new builder each time that it runs. A property may be a getter. */
export type Maker =
  Call | TSESTree.NewExpression | TSESTree.TaggedTemplateExpression | TSESTree.MemberExpression;

export interface Start {
  readonly protocol: Protocol;
  readonly state: State;
  /** Whether it is up to this function to finish the chain, or to hand it on. */
  readonly mustFinish: boolean;
}

export interface ParameterStart extends Start {
  /** The parameter or, if the callback leaves it out, the call that is given the callback. */
  readonly parameter: Node;
  /** The `error` of `(error, client) => ...`. If it is set, there is no chain. */
  readonly error: Node | undefined;
}

/** An order, and the type that is held to it. */
export interface Protocol {
  /** The methods that the order names. */
  readonly methods: ReadonlySet<string>;
  readonly immutable: boolean;
  /** Whether the type is a step. A step's type says where it is, so an old variable is at fault. */
  readonly isStep: boolean;
  /** Whether the chain must be whole after an exception too, and is only lent to a function. */
  readonly isResource?: boolean;
  /** Whether a value of this type is the builder. */
  holds(type: ts.Type): boolean;
  /** The declaration of a method that is called on the builder. */
  declarationOf(call: CallOrRead): ts.Node | undefined;
  /** What a call does, if its name alone does not say. */
  meaningOf?(call: Call): Meaning | undefined;
  /** Whether a call that is given the resource is known to leave it as it is. */
  isBorrowedBy?(call: Node): boolean;
  /** The call that other code makes first on the builder which this expression gives it. */
  callByOthers?(value: Node): string | undefined;
}

export type Meaning =
  /** It counts as `call`, or as no call of the order. It is passed over where `unless` holds. */
  | { readonly call: string | undefined; readonly unless?: Guard }
  /** The builder cannot be followed past it. */
  | "unknown"
  /** Its result is the start of another chain. */
  | "start";

/** A condition on the program's variables. `false` also stands for one that is not known. */
export type Guard =
  | boolean
  | { readonly all: readonly Guard[] }
  | { readonly any: readonly Guard[] }
  | { readonly test: Node; readonly is: boolean }
  | { readonly isNullish: Node }
  | { readonly isEmpty: Node };
