import { OrderError } from "../fluent/errors.js";
import { type Defaults, defaultsFrom, withDefaults } from "./defaults.js";

// Field names exist only in the type, so a builder is a proxy that has a setter for almost any name.
// Much of this file keeps other code from mistaking those setters for members that it looks for.

type Finish = (fields: object) => unknown;

/** The fields that are set. They are the proxy's target. */
type Fields = Record<string, unknown>;

const fieldsPrototype = /* @__PURE__ */ prototypeForFields();

function prototypeForFields(): object {
  // Consoles show a proxy's target, so a builder is logged as `ObjectBuilder { name: "Ada" }`.
  class ObjectBuilder {}
  // This hides the setter that objects inherit, so that `__proto__` is assigned like any other field.
  return Object.defineProperty(ObjectBuilder.prototype, "__proto__", { writable: true });
}

/** The key under which a builder gives this file its `State`. */
const stateKey = /* @__PURE__ */ Symbol();

/** What one builder knows beside its fields, and its proxy's handler. It never changes. */
class State implements ProxyHandler<Fields> {
  constructor(
    readonly finish: Finish,
    readonly defaults: readonly Defaults[],
    readonly previous?: State,
  ) {}

  get(fields: Fields, name: string | symbol, step: object): unknown {
    if (typeof name === "symbol") return symbolMember(this, name);
    switch (name) {
      case "build":
        return () => build(this, fields);
      case "$defaults":
        return (source: unknown) => addDefaults(this, fields, source);
      case "$if":
        return (condition: unknown, branch: unknown) => runIf(step, condition, branch);
      case "$ifDefined":
        return (value: unknown, branch: unknown) => runIfDefined(step, value, branch);
      default:
        return isProbe(name) ? undefined : setter(this, fields, name);
    }
  }

  // Vue and others add a mark of their own to an object, unless it is closed to new properties.
  // To close one is slow, so that waits until someone asks.
  isExtensible(fields: Fields): boolean {
    Object.preventExtensions(fields);
    return false;
  }

  setPrototypeOf(): boolean {
    return false;
  }

  set(_fields: Fields, name: string | symbol): never {
    return refuseChange(name);
  }

  defineProperty(_fields: Fields, name: string | symbol): never {
    return refuseChange(name);
  }

  deleteProperty(_fields: Fields, name: string | symbol): never {
    return refuseChange(name);
  }
}

/** A builder with no field set. */
export function startBuilder(finish: Finish): object {
  return new Proxy(copyOf({}), new State(finish, []));
}

function copyOf(fields: Fields): Fields {
  return Object.assign(Object.create(fieldsPrototype), fields);
}

function symbolMember(state: State, name: symbol): unknown {
  if (name === stateKey) return state;
  if (name === Symbol.toPrimitive) return () => "[object ObjectBuilder]";
  // With a tag of its own, a builder equals no plain object, not even while it has no field.
  if (name === Symbol.toStringTag) return "ObjectBuilder";
  return undefined;
}

/**
 * Names that other code reads to learn what an object is. `await` reads "then", Vue's `toRaw` reads
 * "__v_raw", and test runners read the "@@" names that mark Immutable.js values.
 */
function isProbe(name: string): boolean {
  return name === "then" || name === "__v_raw" || name.startsWith("@@");
}

function setter(state: State, fields: Fields, name: string): (...values: unknown[]) => unknown {
  const set = (...values: unknown[]): unknown => {
    // A test runner calls `toJSON()` to print a value. A chain that sets the field gives a value.
    if (name === "toJSON" && values.length === 0) return { ObjectBuilder: { ...fields } };
    return addField(state, fields, name, values[0]);
  };
  // Jest lets an object judge its own comparisons if its `asymmetricMatch` is tagged "Function".
  if (name === "asymmetricMatch")
    Object.defineProperty(set, Symbol.toStringTag, { value: "Setter" });
  // Test runners call an object by the name of its `constructor`.
  if (name === "constructor") Object.defineProperty(set, "name", { value: "ObjectBuilder" });
  return set;
}

function addField(state: State, fields: Fields, name: string, value: unknown): object {
  if (Object.getOwnPropertyDescriptor(fields, name)) {
    throw new OrderError(name, [], `Cannot call ${name}() again: each field is set once`);
  }
  const grown = copyOf(fields);
  grown[name] = value;
  return new Proxy(grown, new State(state.finish, state.defaults, state));
}

function addDefaults(state: State, fields: Fields, source: unknown): object {
  const defaults = [...state.defaults, defaultsFrom(source)];
  return new Proxy(fields, new State(state.finish, defaults, state));
}

function build({ finish, defaults }: State, fields: Fields): unknown {
  return finish(defaults.length === 0 ? { ...fields } : withDefaults(defaults, fields));
}

function runIf(step: object, condition: unknown, branch: unknown): object {
  if (typeof branch !== "function") throw new TypeError("$if takes a condition and a function");
  return condition ? grownFrom(step, branch(step), "$if") : step;
}

function runIfDefined(step: object, value: unknown, branch: unknown): object {
  if (typeof branch !== "function") throw new TypeError("$ifDefined takes a value and a function");
  if (value === undefined || value === null) return step;
  return grownFrom(step, branch(step, value), "$ifDefined");
}

/** What a branch returned, provided that it is the builder `start` or was made from it. */
function grownFrom(start: object, returned: object, helper: string): object {
  const startState = stateOf(start);
  for (let state = stateOf(returned); state; state = state.previous) {
    if (state === startState) return returned;
  }
  throw new TypeError(
    `The branch of ${helper} must return the chain that it makes from its argument`,
  );
}

function stateOf(value: unknown): State | undefined {
  const state: unknown = Object(value)[stateKey];
  return state instanceof State ? state : undefined;
}

function refuseChange(name: string | symbol): never {
  throw new TypeError(`Cannot change ${String(name)} on a builder: call its setter instead`);
}
