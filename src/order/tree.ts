/** One piece of an order. Brackets leave no node of their own. */
export type OrderNode = NamedNode | GroupNode | RepeatNode;

/** `a`, or `<a>`. */
export interface NamedNode {
  readonly kind: "call" | "rule";
  readonly name: string;
}

/** `a b`, `a | b` or `a & b`. An empty sequence is an order that is already complete. */
export interface GroupNode {
  readonly kind: "sequence" | "choice" | "anyOrder";
  readonly parts: readonly OrderNode[];
}

/** `a?`, `a*`, `a+` or `a{1,4}`. With no upper bound, `max` is `Infinity`. */
export interface RepeatNode {
  readonly kind: "repeat";
  readonly body: OrderNode;
  readonly min: number;
  readonly max: number;
}

/** A protocol written as states, each mapping its methods to the states that they lead to. */
export interface StateTable {
  /** The state of a new builder. */
  readonly start: string;
  /** For each state, the methods that it allows and where each one leads. */
  readonly states: { readonly [state: string]: { readonly [method: string]: string } };
  /** The states in which a chain may end. By default, those that have no moves. */
  readonly end?: readonly string[] | undefined;
}

/** A checked order. A state table becomes one rule for each state. */
export interface Grammar {
  readonly root: OrderNode;
  readonly rules: ReadonlyMap<string, OrderNode>;
  /** The rules that can be passed with no call, as `<name>`. */
  readonly skippable: ReadonlySet<string>;
  /** Every method that the order names, once each. */
  readonly methods: readonly string[];
  /** The methods that `always` lists by name, and those that it lists by symbol. */
  readonly always: readonly string[];
  readonly alwaysSymbols: readonly symbol[];
  /** Whether `always` is `"*"`: every method that the order does not name. */
  readonly allowsOthers: boolean;
  /** The names that are read, not called. Those that the order names are among `methods` too. */
  readonly properties: readonly string[];
  /** What the author wrote, if that was a table. */
  readonly table?: StateTable;
}

/** Where a factory keeps its `Grammar`. Registered, so the ESM and CommonJS copies share it. */
export const grammarKey: unique symbol = /* @__PURE__ */ Symbol.for("stepchain.grammar");
