import { OrderError } from "../fluent/errors.js";

/** What one builder knows. It never changes: a setter makes a new state for a new builder. */
interface State {
  readonly fields: object;
  readonly finish: (fields: object) => unknown;
  readonly previous: State | undefined;
}

const states = /* @__PURE__ */ new WeakMap<object, State>();

/** A builder with no field set. */
export function startBuilder(finish: State["finish"]): object {
  return builderAt({ fields: {}, finish, previous: undefined });
}

function builderAt(state: State): object {
  // Consoles show a proxy's target, so logging a builder shows the fields set so far.
  const step: object = new Proxy(state.fields, {
    get: (_fields, name) => member(step, state, name),
    defineProperty: refuseChange,
    deleteProperty: refuseChange,
    set: refuseChange,
  });
  states.set(step, state);
  return step;
}

function member(step: object, state: State, name: string | symbol): unknown {
  if (name === Symbol.toPrimitive) return () => "[object ObjectBuilder]";
  // `await` probes for "then". Test runners probe for "@@" names, which mark Immutable.js values.
  if (typeof name === "symbol" || name === "then" || name.startsWith("@@")) return undefined;
  if (name === "build") return () => state.finish({ ...state.fields });
  if (name === "$if") {
    return (condition: unknown, branch: unknown) => runIf(step, state, condition, branch);
  }
  return (value: unknown) => builderAt(withField(state, name, value));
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
  for (let earlier = states.get(after); earlier; earlier = earlier.previous) {
    if (earlier === state) return after;
  }
  throw new TypeError("The branch of $if must return the chain that it makes from its argument");
}

function refuseChange(_fields: object, name: string | symbol): never {
  throw new TypeError(`Cannot change ${String(name)} on a builder: call its setter instead`);
}
