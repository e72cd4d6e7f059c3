/**
 * `Type`, hidden from inference until `Known` is known.
 *
 * The compiler infers to a call's return type from the type that is expected of the call. For a
 * step, that would walk the whole engine and run out of memory. `NoInfer` stops it too, but then
 * stays in hovers.
 */
export type Uninferred<Type, Known> = [Type][Known extends unknown ? 0 : never];
