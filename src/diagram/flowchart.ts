import type { CheckedTable } from "../machine/table.js";
import type { Grammar, GroupNode, OrderNode } from "../order/tree.js";
import {
  type Arrow,
  type Graph,
  type Group,
  graphOfMachine,
  graphOfTable,
  groupBy,
  identity,
  type State,
} from "./graph.js";
import { alwaysInWords, escaped, inWords, readableInWords, times } from "./labels.js";
import { graphOfPieces } from "./pieces.js";
import { mergeEquivalent, simplify } from "./simplify.js";
import { withSkips } from "./skips.js";

// The shape of a grid. Boxes are wider than they are tall, so it has fewer columns than rows.
const fewestColumns = 3;
const columnsPerRow = 0.75;

/** Mermaid refuses a diagram that has more links, unless the page raises its `maxEdges`. */
const mostLinks = 500;

/**
 * Calls are boxes, because Mermaid keeps boxes apart. A label it moves to the middle of its arrow,
 * where it may cover another. But a box takes two links, so a very large order has to use labels.
 */
export function flowchartOf(drawn: Grammar | CheckedTable): string {
  const text = new Flowchart(drawn, "boxes").toString();
  const links = text.match(/->|~~~/g) ?? [];
  return links.length <= mostLinks ? text : new Flowchart(drawn, "labels").toString();
}

type CallStyle = "boxes" | "labels";

/** Writes an order or a machine as a flowchart. Ids are numbered, so a name is only ever a label. */
class Flowchart {
  readonly #callStyle: CallStyle;
  readonly #lines = ["flowchart TB"];
  readonly #rulesUsed = new Set<string>();
  #indent = "  ";
  #states = 0;
  #boxes = 0;

  constructor(drawn: Grammar | CheckedTable, callStyle: CallStyle) {
    this.#callStyle = callStyle;
    if ("field" in drawn) this.#machine(drawn);
    else this.#grammar(drawn);
  }

  toString(): string {
    return `${this.#lines.join("\n")}\n`;
  }

  /** A machine's states are values that its users see, so those that behave alike stay apart. */
  #machine(table: CheckedTable): void {
    const { graph, starts } = graphOfMachine(table);
    for (const start of starts) this.#write(`start(("start")) --> s${start}`);
    this.#graph(graph);
  }

  #grammar(grammar: Grammar): void {
    const { root, rules, table } = grammar;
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
    const always = alwaysInWords(grammar);
    if (always) this.#write(`always>"at any step: ${always}"]`);
    const readable = readableInWords(grammar);
    if (readable) this.#write(`readable>"readable at any step: ${readable}"]`);
  }

  #order(order: OrderNode): void {
    this.#graph(graphOfOrder(order));
  }

  #graph(graph: Graph): void {
    const first = this.#states;
    const id = (state: number): string => `s${first + state}`;
    this.#states += graph.length;
    for (const [number, state] of graph.entries()) this.#write(id(number) + shape(state, number));

    // Arrows with the same pieces and target share one box, so that a loop does not repeat it.
    const boxes = new Map<string, string>();
    for (const [number, { arrows, skipTo }] of graph.entries()) {
      for (const parallel of inParallel(arrows)) {
        const [{ piece, to }] = parallel;
        const words =
          inWords(piece) && parallel.map((arrow) => inWords(arrow.piece)).join("<br>or ");
        const key = `${parallel.map(identity).sort()}`;
        if (words && this.#callStyle === "labels") {
          this.#write(`${id(number)} -- "${words}" --> ${id(to)}`);
        } else if (boxes.has(key)) {
          this.#write(`${id(number)} --> ${boxes.get(key)}`);
        } else {
          const box = words ? this.#node(`["${words}"]`) : this.#box(piece);
          boxes.set(key, box);
          this.#write(`${id(number)} --> ${box} --> ${id(to)}`);
        }
      }
      if (skipTo !== undefined) this.#write(`${id(number)} -. "without a call" .-> ${id(skipTo)}`);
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
    const columns = Math.max(fewestColumns, Math.floor(Math.sqrt(ids.length * columnsPerRow)));
    for (const column of groupBy(ids, (id) => ids.indexOf(id) % columns)) {
      if (column.length > 1) this.#write(column.join(" ~~~ "));
    }
  }

  #node(shape: string): string {
    const id = this.#newBoxId();
    this.#write(id + shape);
    return id;
  }

  #group(title: string, drawContents: () => void): string {
    const id = this.#newBoxId();
    const outside = this.#indent;
    this.#write(`subgraph ${id} ["${title}"]`);
    this.#indent += "  ";
    this.#write("direction TB");
    drawContents();
    this.#indent = outside;
    this.#write("end");
    return id;
  }

  #newBoxId(): string {
    const id = `b${this.#boxes}`;
    this.#boxes += 1;
    return id;
  }

  #write(line: string): void {
    this.#lines.push(this.#indent + line);
  }
}

function graphOfOrder(order: OrderNode): Graph {
  return withSkips(simplify(graphOfPieces(order)));
}

/** Arrows to one state are drawn as one, if each of them can be put in a line of words. */
function inParallel(arrows: readonly Arrow[]): Group<Arrow>[] {
  return groupBy(arrows, (arrow) => (inWords(arrow.piece) ? arrow.to : arrow));
}

function isFinal({ arrows, skipTo }: State): boolean {
  return arrows.length === 0 && skipTo === undefined;
}

function shape(state: State, number: number): string {
  const name = state.names.map(escaped).join(", ");
  const label = name || (number === 0 ? "start" : "");
  if (!state.isEnd) return name ? `(["${name}"])` : `(("${label || " "}"))`;
  if (isFinal(state)) return `((("${label || "end"}")))`;
  return `((("${label ? `${label}<br>(may end)` : "may end"}")))`;
}

function ruleLabel(name: string): string {
  return escaped(`<${name}>`);
}
