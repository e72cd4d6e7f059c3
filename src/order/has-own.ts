/** `Object.hasOwn`, which engines before ES2022 lack and bundlers do not supply. */
export function hasOwn(object: object, name: PropertyKey): boolean {
  return Object.getOwnPropertyDescriptor(object, name) !== undefined;
}
