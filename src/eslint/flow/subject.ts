import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import type { State } from "../state.js";
import type { Call, Node } from "../syntax.js";

// What a rule tells the analysis, and what it gets back.

/** The values that a rule wants followed. */
export interface Subject {
  /** The chains that begin with the result of a call, or with what that result is awaited for. */
  startsAt(node: Call | TSESTree.NewExpression, isAwaited: boolean): Start[];
  /** The chains in a variable or field that was set elsewhere, if its type says where they are. */
  foundIn(node: Node): Start[];
}

export interface Start {
  readonly protocol: Protocol;
  readonly state: State;
  /** Whether it is up to this function to finish the chain, or to hand it on. */
  readonly mustFinish: boolean;
}

/** An order, and the type that is held to it. */
export interface Protocol {
  /** The methods that the order names. */
  readonly methods: ReadonlySet<string>;
  readonly immutable: boolean;
  /** Whether the type is a step. A step's type says where it is, so an old variable is at fault. */
  readonly isStep: boolean;
  /** Whether a value of this type is the builder. */
  holds(type: ts.Type): boolean;
  /** The declaration of a method that is called on the builder. */
  declarationOf(call: Call): ts.Node | undefined;
}

export type Finding = Refused | Dropped | Shared;

/** A call, or an `await`, that the order does not allow on some path. */
export interface Refused {
  readonly kind: "refused";
  readonly node: Node;
  readonly call: string;
  readonly state: State;
  /** The call that came before it on that path. */
  readonly last: Node;
  /** Whether there are other paths, on which it is allowed. */
  readonly isSometimesRight: boolean;
}

/** A chain that is not whole when the last reference to it goes. */
export interface Dropped {
  readonly kind: "dropped";
  /** The last call of the chain. */
  readonly node: Node;
  readonly state: State;
  /** The `return` or the assignment that loses it, if it is one of those. */
  readonly lostAt: Node | undefined;
}

/** A call through a variable from whose builder another chain has been grown. */
export interface Shared {
  readonly kind: "shared";
  readonly node: Node;
  readonly call: string;
  readonly last: Node;
}
