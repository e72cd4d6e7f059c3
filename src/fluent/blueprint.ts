import type { Machine, State } from "../order/machine.js";
import type { Grammar } from "../order/tree.js";
import { Builder } from "./builder.js";
import { alwaysMethod, immutableMethod, movingMethod, thenMethod } from "./calls.js";
import { type AnyMethod, Cursor, type HasCursor, type Instance } from "./cursor.js";
import { isNeverAlways, type MethodName, ownersOfMembers } from "./method-names.js";

/** What all the chains of one factory share. */
export interface Blueprint {
  readonly machine: Machine;
  readonly immutable: boolean;
  /** The methods that the order names. */
  readonly ordered: readonly string[];
  /** The names that every step allows. With `always: "*"`, those found on instances so far. */
  readonly always: string[];
  firstStep(instance: Instance): Builder;
  stepAt(instance: Instance, state: State, origin: Instance): Builder;
}

type Inspect = (value: unknown, options: object) => string;

export function blueprintFor(grammar: Grammar, machine: Machine, immutable: boolean): Blueprint {
  // In `Builder`, this computed name would keep the class in bundles that do not use `fluent`.
  const Step = class extends Builder {
    [Symbol.for("nodejs.util.inspect.custom")](
      _: number,
      options: object,
      inspect: Inspect,
    ): string {
      return `Step ${inspect(this["~cursor"]?.toJSON(), options)}`;
    }
  };
  const always = [...grammar.always];

  function define(name: MethodName, value: AnyMethod): void {
    Object.defineProperty(Step.prototype, name, { value, configurable: true, writable: true });
  }

  grammar.methods.forEach((name, number) => {
    if (name === "then") define(name, thenMethod(number));
    else define(name, immutable ? immutableMethod(name, number) : movingMethod(name, number));
  });
  for (const name of [...always, ...grammar.alwaysSymbols]) define(name, alwaysMethod(name));

  // For `always: "*"`. Methods may be fields, so each instance is searched, and each prototype once.
  const searched = new WeakSet<object>();
  function allowOthers(instance: Instance): void {
    for (const owner of ownersOfMembers(instance)) {
      if (searched.has(owner)) return;
      searched.add(owner);
      for (const name of Reflect.ownKeys(owner)) {
        if (!Object.hasOwn(Step.prototype, name) && !isNeverAlways(name)) allowOther(owner, name);
      }
    }
  }

  function allowOther(owner: object, name: MethodName): void {
    const { value, get } = Object.getOwnPropertyDescriptor(owner, name) as PropertyDescriptor;
    const method = alwaysMethod(name);
    if (typeof value === "function") {
      define(name, method);
      if (typeof name === "string") always.push(name);
    } else if (get && typeof name === "string") {
      // Only running a getter shows whether it gives a method, so that waits until it is read.
      Object.defineProperty(Step.prototype, name, {
        get(this: HasCursor): AnyMethod | undefined {
          return typeof this["~cursor"]?.instance[name] === "function" ? method : undefined;
        },
      });
    }
  }

  // Instances with no public field all look equal to a test runner, so their steps are numbered.
  let isOpaque: boolean | undefined;
  let steps = 0;

  function stepAt(instance: Instance, state: State, origin: Instance): Builder {
    if (grammar.allowsOthers) allowOthers(instance);
    isOpaque ??= Object.keys(instance).length === 0;
    return new Step(new Cursor(blueprint, instance, state, origin, isOpaque ? steps++ : 0));
  }

  const firstStep = (instance: Instance): Builder => stepAt(instance, machine.start, instance);

  const blueprint = { machine, immutable, ordered: grammar.methods, always, firstStep, stepAt };
  return blueprint;
}
