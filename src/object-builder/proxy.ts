import { OrderError } from "../fluent/errors.js";

// Field names exist only in the type, so a builder is a proxy that has a setter for almost any name.
// Much of this file keeps other code from mistaking those setters for members that it looks for.

/** What one builder knows. It never changes: a setter makes a new state for a new builder. */
interface State {
  readonly fields: object;
  readonly finish: (fields: object) => unknown;
  readonly previous: State | undefined;
}

const states = /* @__PURE__ */ new WeakMap<object, State>();

/** Consoles show a proxy's target, so a builder is logged as `ObjectBuilder { name: "Ada" }`. */
class ObjectBuilder {}

/** A builder with no field set. */
export function startBuilder(finish: State["finish"]): object {
  return builderAt({ fields: {}, finish, previous: undefined });
}

function builderAt(state: State): object {
  const target: object = Object.setPrototypeOf({ ...state.fields }, ObjectBuilder.prototype);
  // Vue and others add a mark of their own to an object, unless it is closed to new properties.
  Object.preventExtensions(target);
  const step: object = new Proxy(target, {
    get: (_target, name) => member(step, state, name),
    defineProperty: refuseChange,
    deleteProperty: refuseChange,
    set: refuseChange,
  });
  states.set(step, state);
  return step;
}

function member(step: object, state: State, name: string | symbol): unknown {
  if (name === Symbol.toPrimitive) return () => "[object ObjectBuilder]";
  // With a tag of its own, a builder equals no plain object, not even while it has no field.
  if (name === Symbol.toStringTag) return "ObjectBuilder";
  if (typeof name === "symbol" || isProbe(name)) return undefined;
  if (name === "build") return () => state.finish({ ...state.fields });
  if (name === "$if") {
    return (condition: unknown, branch: unknown) => runIf(step, state, condition, branch);
  }
  return setter(state, name);
}

/**
 * Names that other code reads to learn what an object is. `await` reads "then", Vue's `toRaw` reads
 * "__v_raw", and test runners read the "@@" names that mark Immutable.js values.
 */
function isProbe(name: string): boolean {
  return name === "then" || name === "__v_raw" || name.startsWith("@@");
}

function setter(state: State, name: string): (...values: unknown[]) => unknown {
  const set = (...values: unknown[]): unknown => {
    // A test runner calls `toJSON()` to print a value. A chain that sets the field gives a value.
    if (name === "toJSON" && values.length === 0) return { ObjectBuilder: { ...state.fields } };
    return builderAt(withField(state, name, values[0]));
  };
  // Jest lets an object judge its own comparisons if its `asymmetricMatch` is tagged "Function".
  if (name === "asymmetricMatch")
    Object.defineProperty(set, Symbol.toStringTag, { value: "Setter" });
  // Test runners call an object by the name of its `constructor`.
  if (name === "constructor") Object.defineProperty(set, "name", { value: "ObjectBuilder" });
  return set;
}

function withField(state: State, name: string, value: unknown): State {
  if (Object.hasOwn(state.fields, name)) {
    throw new OrderError(name, [], `Cannot call ${name}() again: each field is set once`);
  }
  // A computed key defines an own property, even when it is "__proto__".
  return { fields: { ...state.fields, [name]: value }, finish: state.finish, previous: state };
}

function runIf(step: object, state: State, condition: unknown, branch: unknown): object {
  if (typeof branch !== "function") throw new TypeError("$if takes a condition and a function");
  if (!condition) return step;
  const after: object = branch(step);
  if (growsFrom(state, after)) return after;
  throw new TypeError("The branch of $if must return the chain that it makes from its argument");
}

/** Whether `step` is the builder at `start`, or was made from it by setters. */
function growsFrom(start: State, step: object): boolean {
  for (let state = states.get(step); state; state = state.previous) {
    if (state === start) return true;
  }
  return false;
}

function refuseChange(_target: object, name: string | symbol): never {
  throw new TypeError(`Cannot change ${String(name)} on a builder: call its setter instead`);
}
