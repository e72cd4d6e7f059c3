import { stepMethod } from "./calls.js";
import type { Cursor, HasCursor } from "./cursor.js";
import { isFunction, withCall } from "./members.js";
import { conversions, isNeverAlways } from "./reserved.js";
import type { MethodName } from "./types.js";

/**
 * The last prototype of every step, which gets the names that the step itself lacks. It looks them
 * up on the step's own instance in three cases:
 * - for a method that the language calls by itself, such as `toString`;
 * - under `always: "*"`, for a method that is a field or comes from a getter;
 * - when the caller may hold the step as the instance: the order is used up, and its last call may
 *   be declared to give that, or a property has given `this`.
 */
export const otherMembers: object = /* @__PURE__ */ new Proxy(
  {},
  {
    get(object, name, step: HasCursor): unknown {
      const common = Reflect.get(object, name, step);
      const cursor = cursorFor(step, name);
      if (!cursor) return common;
      const { instance } = cursor;
      const { machine, grammar } = cursor.blueprint();
      const isInstance = cursor.isInstance || machine.isUsedUp(cursor.state());
      const member =
        isInstance || grammar.allowsOthers || isImplicit(name) ? instance[name] : common;
      if (isFunction(member) && member !== common) return withCall(member, stepMethod(name));
      if (isInstance && name === "toJSON") return () => instance;
      return grammar.allowsOthers && !cursor.isInstance ? common : member;
    },
    set(object, name, value, step: HasCursor): boolean {
      const cursor = cursorFor(step, name);
      if (cursor?.blueprint().machine.isFinished(cursor.state())) {
        return Reflect.set(cursor.instance, name, value);
      }
      return Reflect.set(object, name, value, step);
    },
  },
);

// A tool may also read a step's prototypes, which have no cursor.
function cursorFor(step: Partial<HasCursor>, name: MethodName): Cursor | undefined {
  return name === "~cursor" || isNeverAlways(name) ? undefined : step["~cursor"];
}

const isImplicit = (name: MethodName): boolean =>
  conversions.includes(name) || name === "toJSON" || name === Symbol.toPrimitive;
