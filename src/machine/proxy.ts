import { isFunction, prototypesOf, tagOf, withCall } from "../fluent/members.js";
import { isThenable } from "../fluent/promises.js";
import type { AnyMethod, Convert, Instance, MethodName } from "../fluent/types.js";
import { instanceBehind, instanceKey } from "../fluent/unwrap.js";
import { converted } from "./promises.js";
import { checkState, descriptorOf, missingIn, movesOf, targetsOf } from "./states.js";
import type { CheckedTable } from "./table.js";

/** A step: a proxy that acts as the instance does, but for the members that the table names. */
export function stepOn(table: CheckedTable, instance: Instance): object {
  const { field, names } = table;
  // Kept so that `step.pay === step.pay`, as a listener that is removed again needs.
  const methods = new Map<MethodName, [original: unknown, bound: AnyMethod]>();

  function get(_target: object, name: MethodName): unknown {
    if (name === instanceKey) return instance;
    const known = methods.get(name);
    if (known && known[0] === instance[name]) return known[1];

    const isNamed = names.has(name);
    // A field is not refused: spreading and `JSON.stringify` read it in every state.
    const isGetter = isNamed && !!descriptorOf(instance, name)?.get;
    const targets = isGetter && targetsOf(table, instance, name, "read");
    const member = instance[name];
    if (isFunction(member) && (isNamed || isMethod(instance, name, member)))
      return bind(name, member);
    return resultOf(member, undefined, name, targets);
  }

  function has(_target: object, name: MethodName): boolean {
    return names.has(name) ? !!movesOf(table, instance)?.has(name) : name in instance;
  }

  /** The method runs on the instance, so it has its `#private` members and may call any other. */
  function bind(name: MethodName, original: AnyMethod): AnyMethod {
    const bound = withCall(original, (...args) => {
      const targets = names.has(name) && targetsOf(table, instance, name, "call");
      return resultOf(original.apply(instance, args.map(unwrapped)), original, name, targets);
    });
    methods.set(name, [original, bound]);
    return bound;
  }

  /** A class's methods are written for its instances, and not for steps. */
  function unwrapped(value: unknown): unknown {
    const behind = instanceBehind(value);
    return missingIn(table, behind) ? value : behind;
  }

  /** What the caller gets for a result. A getter has no `method`, and only a move has `targets`. */
  function resultOf(
    result: unknown,
    method: AnyMethod | undefined,
    name: MethodName,
    targets: readonly string[] | false,
  ): unknown {
    if (result === instance || (targets && !missingIn(table, result))) {
      if (targets) {
        checkState(
          table,
          result as Instance,
          targets,
          `After ${name as string}${method ? "()" : ""}`,
        );
      }
      return result === instance ? step : stepOn(table, result as Instance);
    }
    if (!isThenable(result)) return result;
    const convert: Convert = (value) => resultOf(value, method, name, targets);
    // The promise of an `async` method is the caller's alone, so another can take its place.
    if (tagOf(method) === "[object AsyncFunction]") return result.then(convert);
    return targets ? converted(result, convert) : result;
  }

  function checkWrite(name: MethodName): void {
    if (name === field) throw new TypeError(`Cannot assign ${name} through a step`);
    if (names.has(name)) targetsOf(table, instance, name, "assign");
  }

  // The target is not the instance, because a proxy may neither hide nor wrap a member that is frozen
  // on its target. Until the step itself is frozen, the target only serves `console.log`.
  const step: object = new Proxy<object>(
    { instance, [Symbol.for("nodejs.util.inspect.custom")]: () => instance },
    {
      get,
      has,
      set(_target, name, value) {
        checkWrite(name);
        return Reflect.set(instance, name, value);
      },
      deleteProperty(_target, name) {
        checkWrite(name);
        return Reflect.deleteProperty(instance, name);
      },
      defineProperty(target, name, descriptor) {
        if ("value" in descriptor || descriptor.get) checkWrite(name);
        if (!Reflect.defineProperty(instance, name, descriptor)) return false;
        return (
          descriptor.configurable !== false || Reflect.defineProperty(target, name, descriptor)
        );
      },
      ownKeys: () => Reflect.ownKeys(instance),
      getPrototypeOf: () => Object.getPrototypeOf(instance),
      getOwnPropertyDescriptor(target, name) {
        const own = Object.getOwnPropertyDescriptor(instance, name);
        if (!own) return undefined;
        own.configurable = Object.getOwnPropertyDescriptor(target, name)?.configurable ?? true;
        if (isFunction(own.value)) own.value = get(target, name);
        // Spreading passes over a getter that would be refused.
        if (own.get && !has(target, name)) own.enumerable = false;
        return own;
      },
      // For `Object.freeze(step)`. A frozen proxy must have the same members as its target.
      preventExtensions(target) {
        for (const name of Reflect.ownKeys(target)) Reflect.deleteProperty(target, name);
        Object.setPrototypeOf(target, Object.getPrototypeOf(instance));
        Object.defineProperties(target, Object.getOwnPropertyDescriptors(step));
        return Reflect.preventExtensions(instance) && Reflect.preventExtensions(target);
      },
    },
  );
  return step;
}

/** A function in a field of a class is a value, such as a callback. A plain object's is a method. */
function isMethod(instance: object, name: MethodName, member: unknown): boolean {
  const owner = prototypesOf(instance)[0] ?? instance;
  return name !== "constructor" && descriptorOf(owner, name)?.value === member;
}
