import type { Cursor, HasCursor } from "./cursor.js";
import { isFunction, isObject, methodOf, prototypesOf, tagOf } from "./members.js";
import type { Instance, MethodName } from "./types.js";

// Which values are the builder. The twin in types is `AsBuilder`, in step/results.ts.

export function isStep(value: unknown): value is HasCursor {
  return isObject(value) && "~cursor" in value;
}

/** Whether a call's result is the builder: the instance, or another object of its kind. */
export function isBuilder(
  cursor: Cursor,
  value: unknown,
  called: MethodName,
  args: readonly unknown[],
): value is Instance {
  const { instance } = cursor;
  if (value === instance) return true;
  if (!isObject(value)) return false;

  const { immutable, fromFunction } = cursor.blueprint();
  const isSameClass = Object.getPrototypeOf(value) === Object.getPrototypeOf(instance);
  // What a function makes may be a plain object, whose class says nothing of its members.
  if ((fromFunction || !isSameClass) && !(called in value && hasOrderedMembers(cursor, value))) {
    return false;
  }
  const isKin = isSameClass || shareBase(value, instance);
  // The caller's own object stays the caller's, unless builders are mere values.
  if (args.includes(value)) return isKin && immutable;
  // These builders may go on as any class. The tag keeps out an array, a Map or a URLSearchParams.
  return isKin || ((immutable || fromFunction) && tagOf(value) === tagOf(instance));
}

/** Whether a value is a new builder that has lost nothing, as one of a base class would have. */
export function isCopy(cursor: Cursor, value: unknown): value is Instance {
  const { instance } = cursor;
  if (value === instance || !isBuilder(cursor, value, "clone", [])) return false;
  return (
    !shareBase(value, instance) || prototypesOf(value).includes(Object.getPrototypeOf(instance))
  );
}

function hasOrderedMembers(cursor: Cursor, value: object): value is Instance {
  const { methods, properties } = cursor.blueprint().grammar;
  // `in` comes first, so that no getter or proxy of another kind of object is set off.
  if (!methods.every((name) => name in value) || isStep(value)) return false;
  return methods.every(
    (name) => properties.includes(name) || isFunction(methodOf(value as Instance, name)),
  );
}

function shareBase(one: object, other: object): boolean {
  const family = prototypesOf(other);
  return prototypesOf(one).some((prototype) => family.includes(prototype));
}
