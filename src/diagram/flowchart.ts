import type { Grammar, GroupNode, OrderNode } from "../order/tree.js";
import { type Arrow, type Graph, graphOfTable, groupBy, identity, type State } from "./graph.js";
import { escaped, inWords, times } from "./labels.js";
import { graphOfPlaces } from "./places.js";
import { mergeEquivalent, simplify } from "./simplify.js";
import { withSkips } from "./skips.js";

/** Writes one order as a Mermaid flowchart. Ids are numbered, so a name is only ever a label. */
export class Flowchart {
  readonly #lines = ["flowchart TB"];
  readonly #rulesUsed = new Set<string>();
  #indent = "  ";
  #states = 0;
  #boxes = 0;

  constructor({ root, rules, always, table }: Grammar) {
    const graph = table ? mergeEquivalent(graphOfTable(table)) : graphOfOrder(root);
    if (table) this.#write('start(("start")) --> s0');
    this.#graph(graph);

    // An invisible link from here puts each rule below the order that uses it.
    const final = graph.findIndex(isFinal);
    const lastState = `s${final < 0 ? graph.length - 1 : final}`;
    // Drawing a rule may add others to the set, and the loop reaches those too.
    for (const name of this.#rulesUsed) {
      const rule = this.#group(`rule ${ruleLabel(name)}`, () =>
        this.#order(rules.get(name) as OrderNode),
      );
      this.#write(`${lastState} ~~~ ${rule}`);
    }
    if (always.length > 0) this.#write(`always>"at any step: ${always.map(escaped).join(" | ")}"]`);
  }

  toString(): string {
    return `${this.#lines.join("\n")}\n`;
  }

  #order(order: OrderNode): void {
    this.#graph(graphOfOrder(order));
  }

  #graph(graph: Graph): void {
    const first = this.#states;
    const id = (state: number): string => `s${first + state}`;
    this.#states += graph.length;
    for (const [number, state] of graph.entries()) this.#write(id(number) + shape(state, number));

    // Arrows with the same piece and target share one box, so that a loop does not repeat it.
    const boxes = new Map<string, string>();
    for (const [number, { arrows, skipTo }] of graph.entries()) {
      const labelled = arrows.filter(({ piece }) => inWords(piece));
      const loops = labelled.some(({ to }) => to === number);
      for (const parallel of groupBy(labelled, ({ to }) => to)) {
        const { to } = parallel[0] as Arrow;
        const label = parallel.map(({ piece }) => inWords(piece)).join("<br>or ");
        // Mermaid leaves no room for a loop's label, so the arrows beside it are made longer.
        const head = loops && to > number ? "--->" : "-->";
        this.#write(`${id(number)} -- "${label}" ${head} ${id(to)}`);
      }
      for (const arrow of arrows.filter(({ piece }) => !inWords(piece))) {
        const drawn = boxes.get(identity(arrow));
        const box = drawn ?? this.#box(arrow.piece);
        boxes.set(identity(arrow), box);
        this.#write(`${id(number)} --> ${box}${drawn ? "" : ` --> ${id(arrow.to)}`}`);
      }
      if (skipTo !== undefined) this.#write(`${id(number)} -.-> ${id(skipTo)}`);
    }
  }

  /** Draws a piece as a box or a group, and returns its id. */
  #box(piece: OrderNode): string {
    const words = inWords(piece);
    if (words) return this.#node(`["${words}"]`);
    if (piece.kind === "rule") {
      this.#rulesUsed.add(piece.name);
      return this.#node(`[["${ruleLabel(piece.name)}"]]`);
    }
    if (piece.kind === "anyOrder") return this.#group("in any order", () => this.#grid(piece));
    if (piece.kind === "repeat") return this.#group(times(piece), () => this.#order(piece.body));
    return this.#group("once", () => this.#order(piece));
  }

  /** Mermaid would put unconnected boxes in one long row. Invisible links fold it into a grid. */
  #grid({ parts }: GroupNode): void {
    const ids = parts.map((operand) => this.#box(operand));
    const columns = Math.max(3, Math.floor(Math.sqrt(ids.length * 0.75)));
    for (const column of groupBy(ids, (id) => ids.indexOf(id) % columns)) {
      if (column.length > 1) this.#write(column.join(" ~~~ "));
    }
  }

  #node(shape: string): string {
    const id = `b${this.#boxes++}`;
    this.#write(id + shape);
    return id;
  }

  #group(title: string, drawContents: () => void): string {
    const id = `b${this.#boxes++}`;
    const outside = this.#indent;
    this.#write(`subgraph ${id} ["${title}"]`);
    this.#indent += "  ";
    this.#write("direction TB");
    drawContents();
    this.#indent = outside;
    this.#write("end");
    return id;
  }

  #write(line: string): void {
    this.#lines.push(this.#indent + line);
  }
}

function graphOfOrder(order: OrderNode): Graph {
  return withSkips(simplify(graphOfPlaces(order)));
}

function isFinal({ arrows, skipTo }: State): boolean {
  return arrows.length === 0 && skipTo === undefined;
}

function shape(state: State, number: number): string {
  const name = state.names.map(escaped).join(", ");
  const role = number === 0 ? "start" : isFinal(state) ? "end" : " ";
  if (state.isEnd) return `((("${name || role}")))`;
  return name ? `("${name}")` : `(("${role}"))`;
}

function ruleLabel(name: string): string {
  return escaped(`<${name}>`);
}
