import type { Machine, State } from "../order/machine.js";
import type { Grammar } from "../order/tree.js";

// The types that the files of this folder share.

export type MethodName = string | symbol;

export type AnyMethod = (...args: unknown[]) => unknown;

/** An instance of the author's class. */
export type Instance = Record<MethodName, unknown>;

/** What `fluent` was given, once it is checked. */
export interface Definition {
  readonly grammar: Grammar;
  readonly machine: Machine;
  readonly immutable: boolean;
  /** Whether the instances come from a function, and so may be of any class or of none. */
  readonly fromFunction: boolean;
}

/** What each step hands on to the steps that follow it. */
export interface Chain {
  /** The instance that the chain began with. */
  readonly origin: Instance;
  /** Whether `$dynamic` has been called. */
  readonly isDynamic?: boolean;
}

/** What all the chains of one factory share. */
export interface Blueprint extends Definition {
  stepAt(instance: Instance, state: State, chain: Chain): object;
}

/** What is known of a promise. It is pending only while a handler waits for it. */
export type Outcome = "unknown" | "pending" | "succeeded" | "failed";

/** Tells a step what has become of a call that returned a promise. */
export type AsyncCall = (outcome: Outcome) => void;

/** Gives what the caller gets for a promise's value. */
export type Convert = (value: unknown) => unknown;

export interface Thenable {
  then: AnyMethod;
}
