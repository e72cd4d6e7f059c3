import { standInFor } from "../fluent/stand-ins.js";
import type { Convert, Thenable } from "../fluent/types.js";

/**
 * A promise like the one that a move returned, whose value is converted. Unlike a chain's, it has
 * no call to keep pending, and it rejects if the conversion throws.
 */
export function converted(promise: Thenable, convert: Convert): unknown {
  return standInFor(promise, (...handlers) => {
    // The `then` of a bare thenable may return nothing.
    const chainable = "catch" in promise ? promise : Promise.resolve(promise);
    return (chainable.then(convert) as Thenable).then(...handlers);
  });
}
