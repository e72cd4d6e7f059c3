import { stepMethod } from "./calls.js";
import type { HasCursor } from "./cursor.js";
import { isFunction, withCall } from "./members.js";
import { isNeverAlways } from "./reserved.js";
import type { Instance, MethodName } from "./types.js";

/**
 * The last prototype of every step, which gets the names that the step itself lacks. It looks them
 * up on the step's own instance in two cases:
 * - under `always: "*"`, for a method that is a field or comes from a getter;
 * - when no call may follow. The last call may be declared to give the instance, and if it has
 *   returned `this`, the caller holds the step in its place.
 */
export const otherMembers: object = /* @__PURE__ */ new Proxy(
  {},
  {
    get(object, name, step: HasCursor): unknown {
      const common = Reflect.get(object, name, step);
      const instance = opened(step, name);
      const member = instance?.[name];
      if (isFunction(member) && member !== common) return withCall(member, stepMethod(name));
      return instance && isFinished(step) ? member : common;
    },
    set(object, name, value, step: HasCursor): boolean {
      const instance = opened(step, name);
      if (instance && isFinished(step)) return Reflect.set(instance, name, value);
      return Reflect.set(object, name, value, step);
    },
  },
);

function opened(step: HasCursor, name: MethodName): Instance | undefined {
  // A tool may also read a step's prototypes, which have no cursor.
  const cursor = name !== "~cursor" && !isNeverAlways(name) && step["~cursor"];
  if (!cursor) return undefined;
  return cursor.blueprint().grammar.allowsOthers || isFinished(step) ? cursor.instance : undefined;
}

function isFinished(step: HasCursor): boolean {
  const { blueprint, state } = step["~cursor"].writable();
  return blueprint().machine.isFinished(state());
}
