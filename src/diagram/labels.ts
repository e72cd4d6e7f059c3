import type { Grammar, OrderNode, RepeatNode } from "../order/tree.js";

// Even inside quotes, Mermaid reads HTML, Markdown, `$$` maths, `%%` directives, `fa:` icons and
// "direction TB". So all is escaped but letters, digits, and a lone `_` or space between them.
const unsafe = /(?<![\p{L}\p{N}])[_ ]|[_ ](?![\p{L}\p{N}])|(?<=direction) |[^\p{L}\p{M}\p{N}_ ]/gu;

/** A method, state or rule name as text for a quoted label: `a<b` -> `a#60;b` */
export function escaped(name: string): string {
  return (name || " ").replace(unsafe, (character) => `#${character.codePointAt(0)};`);
}

/** The methods that are allowed at any step, as in `log | [Symbol.dispose]`, or "" if none is. */
export function alwaysInWords({ always, alwaysSymbols, allowsOthers }: Grammar): string {
  if (allowsOthers) return "every method that the order does not name";
  const symbols = alwaysSymbols.map((symbol) => `[${symbol.description ?? "symbol"}]`);
  return [...always, ...symbols].map(escaped).join(" | ");
}

/** The properties that can be read at any step, as in `x | y`, or "" if none can. */
export function readableInWords({ properties, methods }: Grammar): string {
  return properties
    .filter((name) => !methods.includes(name))
    .map(escaped)
    .join(" | ");
}

export function times({ min, max }: Pick<RepeatNode, "min" | "max">): string {
  if (max === 1) return min === 0 ? "optional" : "once";
  if (max !== Infinity) return min === max ? `${min} times` : `${min} to ${max} times`;
  return min === 0 ? "any number" : `${min} or more`;
}

/** One line, if the node is that simple: `a?` -> `a (optional)`, `(a b)?` -> `optional: a → b` */
export function inWords(node: OrderNode): string | undefined {
  if (node.kind === "call") return escaped(node.name);
  if (node.kind !== "repeat") return callsInWords(node);
  if (node.body.kind === "call") return `${escaped(node.body.name)} (${times(node)})`;
  const calls = callsInWords(node.body);
  return calls && `${times(node)}: ${calls}`;
}

function callsInWords(node: OrderNode): string | undefined {
  if (node.kind !== "sequence" && node.kind !== "choice") return undefined;
  const names = node.parts.flatMap((part) => (part.kind === "call" ? [escaped(part.name)] : []));
  if (names.length < node.parts.length) return undefined;
  return names.join(node.kind === "sequence" ? " → " : " | ");
}
