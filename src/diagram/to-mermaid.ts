import { tableOf } from "../machine/table.js";
import { type Grammar, grammarKey } from "../order/tree.js";
import { flowchartOf } from "./flowchart.js";

/**
 * The order of a factory made by `fluent`, or the table of one made by `machine`, as the text of a
 * Mermaid flowchart. Circles are steps and boxes are calls. Any-order groups, counts and rules are
 * drawn as groups, not unrolled.
 *
 * Pass the factory itself: not a chain, and not a function that wraps the factory.
 *
 * @example
 * ```ts
 * import { fluent } from "stepchain";
 * import { toMermaid } from "stepchain/diagram";
 * declare class Email { from(address: string): this; to(address: string): this; send(): void }
 *
 * console.log(toMermaid(fluent(Email, "from to+ send")));
 * ```
 */
export function toMermaid(factory: (...args: never) => unknown): string {
  const drawn = tableOf(factory) ?? grammarIn(factory);
  if (!drawn) {
    throw new TypeError(
      "toMermaid takes the factory that fluent returned, or a machine's: not a chain or a wrapper",
    );
  }
  return flowchartOf(drawn);
}

/** The factory may come from an older copy of the package, whose grammar lacks the later options. */
function grammarIn(factory: unknown): Grammar | undefined {
  const grammar = (factory as { [grammarKey]?: Grammar } | undefined)?.[grammarKey];
  const noOptions = { alwaysSymbols: [], allowsOthers: false, properties: [] };
  return grammar && { ...noOptions, ...grammar };
}
