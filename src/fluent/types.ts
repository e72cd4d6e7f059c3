import type { Machine, State } from "../order/machine.js";
import type { Grammar } from "../order/tree.js";

// The types that the files of this folder share.

export type MethodName = string | symbol;

export type AnyMethod = (...args: unknown[]) => unknown;

/** An instance of the author's class. */
export type Instance = Record<MethodName, unknown>;

/**
 * A value behind a function. Code that walks an object, to freeze or to copy it, stops there, and
 * so never reaches what other chains share.
 */
export type Hidden<Value> = () => Value;

/** What `fluent` was given, once it is checked. */
export interface Definition {
  readonly grammar: Grammar;
  readonly machine: Machine;
  readonly immutable: boolean;
  /** Whether the instances come from a function, and so may be of any class or of none. */
  readonly fromFunction: boolean;
}

/** What all the chains of one factory share. */
export interface Blueprint extends Definition {
  /** `origin` is the instance that the chain began with. */
  stepAt(instance: Instance, state: State, origin: Instance): object;
}

/** A call that has returned a promise. */
export interface AsyncCall {
  /** Says whether other calls must wait for it. */
  setPending(isPending: boolean): void;
  settle(failed: boolean): void;
}

/** Gives what the caller gets for a promise's value. */
export type Convert = (value: unknown) => unknown;

export interface Thenable {
  then: AnyMethod;
}
