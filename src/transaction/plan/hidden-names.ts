const none: readonly string[] = [];

/**
 * Finds the names that can be read on an object, but that `Object.keys` leaves out: its class's
 * getters, inherited values, and what is not enumerable. Methods do not count. No getter is called.
 */
export class HiddenNames {
  readonly #byPrototype = new Map<object, readonly string[]>();

  /** `keyCount` is the length of the object's `Object.keys`. */
  of(item: object, keyCount: number): readonly string[] {
    const inherited = this.#inheritedFrom(Object.getPrototypeOf(item));
    const listsAllItsOwn = Object.getOwnPropertyNames(item).length === keyCount;
    if (listsAllItsOwn && inherited.length === 0) return none;
    const names = listsAllItsOwn ? inherited : [...valueNamesOf(item), ...inherited];
    return names.filter((name) => !Object.prototype.propertyIsEnumerable.call(item, name));
  }

  #inheritedFrom(prototype: object | null): readonly string[] {
    if (prototype === null || prototype === Object.prototype) return none;
    let names = this.#byPrototype.get(prototype);
    if (!names) {
      names = [
        ...valueNamesOf(prototype),
        ...this.#inheritedFrom(Object.getPrototypeOf(prototype)),
      ];
      this.#byPrototype.set(prototype, names);
    }
    return names;
  }
}

function valueNamesOf(owner: object): string[] {
  return Object.getOwnPropertyNames(owner).filter((name) => {
    const { get, value } = Object.getOwnPropertyDescriptor(owner, name) as PropertyDescriptor;
    return get !== undefined || (value !== undefined && typeof value !== "function");
  });
}
