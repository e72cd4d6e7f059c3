import { JSDOM } from "jsdom";
import { toMermaid } from "../../src/diagram/index.js";
import { fluent } from "../../src/index.js";

// Mermaid's sanitiser looks for a DOM when it loads.
const { window } = new JSDOM("");
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import("mermaid");
// This registers the kinds of diagram. `getDiagramFromText` then parses, and throws on an error.
mermaid.initialize({});

export function diagramOf(order, options = {}) {
  const ordered =
    typeof order === "string"
      ? JSON.stringify([order, options.rules]).match(/[\p{L}\p{N}_$]+/gu)
      : Object.values(order.states).flatMap(Object.keys);
  const names = [...ordered, ...[options.always ?? []].flat()];
  class Anything {}
  for (const name of new Set(names.filter((one) => !options.properties?.includes(one)))) {
    Object.defineProperty(Anything.prototype, name, { value: () => {} });
  }
  return toMermaid(fluent(Anything, order, options));
}

/** Mermaid's parser holds `#60;` in this form until it draws. */
const shown = (label) => label.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code));

export const drawingOf = (order, options) => parsed(diagramOf(order, options));

/** What Mermaid's own parser finds in a diagram. */
export async function parsed(text) {
  const { nodes, edges } = (await mermaid.mermaidAPI.getDiagramFromText(text)).db.getData();
  const labelled = (item) => ({ ...item, label: shown(item.label ?? "") });
  return {
    text,
    nodes: nodes.map(labelled),
    states: nodes.filter(({ id }) => /^s\d/.test(id)).map(labelled),
    edges: edges.filter(({ thickness }) => thickness !== "invisible").map(labelled),
  };
}
