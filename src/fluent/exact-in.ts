import type { HasCursor } from "./cursor.js";

/**
 * Makes `"pay" in step` true only where `pay` is offered, since the compiler narrows a union of a
 * table's steps by that test. The method is still there, to throw its `OrderError`.
 */
export const exactIn: ProxyHandler<HasCursor> = {
  has(step, name): boolean {
    const cursor = step["~cursor"];
    const { machine, grammar } = cursor.blueprint();
    const number = grammar.methods.indexOf(name as string);
    return number < 0
      ? name in step
      : cursor.states().every((state) => machine.move(state, number));
  },
};
