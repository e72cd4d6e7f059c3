import type { State } from "../order/machine.js";
import { detached } from "./errors.js";
import { type Place, possibleStates } from "./place.js";
import type { Blueprint, Chain, Instance, MethodName } from "./types.js";

export interface HasCursor {
  // An ordinary name, because a proxy around a step cannot read a private field.
  readonly "~cursor": Cursor;
}

/** A store may freeze all that it holds. The steps in it go on, with their places kept here. */
let frozenPlaces: WeakMap<Cursor, () => Place> | undefined;

/**
 * An instance, and where its chain is in the order. Each order's steps have a prototype of their
 * own, which makes code that reads a step slow, so the state lives here, in one class for all.
 *
 * A test runner compares two steps by these fields. What chains share is behind a function, where
 * a deep freeze stops.
 */
export class Cursor implements Chain {
  declare readonly instance: Instance;
  declare readonly origin: Instance;
  declare readonly isDynamic: boolean | undefined;
  /** Whether a property has given the step in the instance's place. It may be declared as the class. */
  declare readonly isInstance?: true;
  /** Keeps apart two steps whose instances cannot be compared. */
  declare readonly serial: number;
  declare readonly blueprint: () => Blueprint;
  declare private held: () => Place;

  constructor(
    blueprint: () => Blueprint,
    instance: Instance,
    state: State,
    chain: Chain,
    serial: number,
  ) {
    this.instance = instance;
    this.origin = chain.origin;
    this.isDynamic = chain.isDynamic;
    this.serial = serial;
    this.blueprint = blueprint;
    this.held = state.self;
  }

  /** Where the step is. While a method runs, that is already where the method leads. */
  place(): Place {
    return (frozenPlaces?.get(this) ?? this.held)();
  }

  moveTo({ self }: Place): void {
    frozenPlaces?.delete(this);
    try {
      this.held = self;
    } catch {
      // It is frozen. Code that is not strict, as React Native's, fails without an error.
    }
    if (this.held === self) return;
    frozenPlaces ??= new WeakMap();
    frozenPlaces.set(this, self);
  }

  states(): [State, ...State[]] {
    return possibleStates(this.blueprint().machine, this.place());
  }

  /** Where the step is if its pending calls succeed. */
  state(): State {
    return this.states()[0];
  }

  /**
   * What a console or a test runner shows of a step. Only `JSON.stringify` passes a key, and from
   * that the instance stays hidden.
   */
  toJSON(key?: string): { instance: Instance; next: string[] } | undefined {
    if (key !== undefined) return undefined;
    return { instance: this.instance, next: this.blueprint().machine.nextCalls(this.state()) };
  }
}

/** The cursor of the step that a method was called on. */
export function cursorOf(step: Partial<HasCursor> | undefined, call: MethodName): Cursor {
  const cursor = step?.["~cursor"];
  if (!cursor) throw detached(call);
  return cursor;
}
