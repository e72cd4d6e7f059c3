import { tagOf } from "../fluent/members.js";
import { standInFor } from "../fluent/stand-ins.js";
import type { Convert, Thenable } from "../fluent/types.js";

/**
 * A promise like the one that `method` returned, whose value is converted. Unlike a chain's, it has
 * no call to keep pending, and it rejects if the conversion throws.
 */
export function converted(promise: Thenable, method: unknown, convert: Convert): unknown {
  // The promise of an `async` method is the caller's alone, so another can take its place.
  if (tagOf(method) === "[object AsyncFunction]") return promise.then(convert);
  return standInFor(promise, (...handlers) => {
    // The `then` of a bare thenable may return nothing.
    const chainable = "catch" in promise ? promise : Promise.resolve(promise);
    return (chainable.then(convert) as Thenable).then(...handlers);
  });
}
