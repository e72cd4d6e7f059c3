import type { HasCursor } from "./cursor.js";

/**
 * Makes `"pay" in step` true only where `pay` is offered, since the compiler narrows a union of a
 * table's steps by that test. The method is still there, to throw its `OrderError`.
 */
export const exactIn: ProxyHandler<HasCursor> = {
  has(step, name): boolean {
    const cursor = step["~cursor"];
    const { machine, grammar } = cursor.blueprint();
    const isOrdered = grammar.methods.includes(name as string);
    return isOrdered ? machine.nextCalls(cursor.state()).includes(name as string) : name in step;
  },
};
