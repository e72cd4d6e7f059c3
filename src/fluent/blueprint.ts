import type { State } from "../order/machine.js";
import { Builder } from "./builder.js";
import { stepMethod, thenMethod } from "./calls.js";
import { Cursor, type HasCursor } from "./cursor.js";
import { exactIn } from "./exact-in.js";
import { methodOf, otherMethodsOn, prototypesOf, withCall } from "./members.js";
import { otherMembers } from "./other-members.js";
import type { AnyMethod, Blueprint, Chain, Definition, Instance, MethodName } from "./types.js";

type StepClass = new (cursor: Cursor) => Builder;

type Inspect = (value: unknown, options: object) => string;

export function blueprintFor(definition: Definition): Blueprint {
  Object.setPrototypeOf(Builder.prototype, otherMembers);

  // Under `always: "*"` the methods depend on the instance's class, and there may be several.
  const classes = new WeakMap<object, StepClass>();
  let only: StepClass | undefined;

  function classFor(instance: Instance): StepClass {
    const prototype = definition.grammar.allowsOthers && Object.getPrototypeOf(instance);
    if (!prototype) {
      only ??= stepClass(definition, instance);
      return only;
    }
    if (!classes.has(prototype)) classes.set(prototype, stepClass(definition, instance));
    return classes.get(prototype) as StepClass;
  }

  // Instances with no public field all look equal to a test runner, so their steps are numbered.
  let isOpaque: boolean | undefined;
  let steps = 0;

  function stepAt(instance: Instance, state: State, chain: Chain): object {
    const Step = classFor(instance);
    isOpaque ??= Object.keys(instance).length === 0;
    const step = new Step(new Cursor(shared, instance, state, chain, isOpaque ? steps++ : 0));
    return definition.grammar.table ? new Proxy(step, exactIn) : step;
  }

  const blueprint: Blueprint = { ...definition, stepAt };
  const shared = (): Blueprint => blueprint;
  return blueprint;
}

/** The subclass of `Builder` that has a definition's members. `sample` is one of its instances. */
function stepClass({ grammar, immutable }: Definition, sample: Instance): StepClass {
  const { methods, always, alwaysSymbols, properties, allowsOthers } = grammar;

  class Step extends Builder {}

  function define(name: MethodName, member: PropertyDescriptor): void {
    Object.defineProperty(Step.prototype, name, { ...member, configurable: true });
  }

  function defineMethod(name: MethodName, method: AnyMethod): void {
    const hasMembers = Object.keys(methodOf(sample, name) ?? {}).length > 0;
    // Each instance may have its own members on a method, as in `log.info`.
    function get(this: HasCursor): AnyMethod {
      return withCall(methodOf(this["~cursor"].instance, name), method);
    }
    define(name, hasMembers ? { get } : { value: method, writable: true });
  }

  // Without this, the search for a setter would go through `otherMembers` for each new step.
  define("~cursor", { writable: true });

  const others = allowsOthers ? otherMethodsOn(prototypesOf(sample), grammar) : [];
  for (const name of others) defineMethod(name, stepMethod(name));
  define(Symbol.for("nodejs.util.inspect.custom"), { value: inspected, writable: true });
  for (const name of [...always, ...alwaysSymbols]) defineMethod(name, stepMethod(name));
  for (const name of properties) {
    define(name, {
      get(this: HasCursor): unknown {
        const cursor = this["~cursor"];
        const value = cursor.instance[name];
        if (value !== cursor.instance) return value;
        Reflect.set(cursor, "isInstance", true);
        return this;
      },
    });
  }
  methods.forEach((name, number) => {
    const isProperty = properties.includes(name);
    const method = stepMethod(name, number, !immutable, isProperty);
    if (isProperty) define(name, { get: method });
    else defineMethod(name, name === "then" ? thenMethod(method, number, !immutable) : method);
  });
  return Step;
}

function inspected(this: Partial<HasCursor>, _: number, options: object, inspect: Inspect): string {
  return `Step ${inspect(this["~cursor"]?.toJSON(), options)}`;
}
