// What a user writes in a config. It imports nothing, so the declarations stay small.

/** Names a type, as typescript-eslint's `TypeOrValueSpecifier` does. */
export type TypeSpecifier =
  | string
  | { from: "file"; name: string | string[]; path?: string }
  | { from: "lib"; name: string | string[] }
  | { from: "package"; name: string | string[]; package: string };

// An alias with no name of ours inside it, so that a config's own declarations can spell it out.
/** An order for a type, as the rule `stepchain/order` takes it. */
export type OrderEntry = {
  /** The builder's type, or each of the types that a chain passes through. */
  type: TypeSpecifier | TypeSpecifier[];
  /** A text or a state table, as for `fluent`. Methods that it does not name are passed over. */
  order: string | { start: string; states: Record<string, Record<string, string>>; end?: string[] };
  /** Named pieces of the order, used as `<name>`. */
  rules?: { [name: string]: string };
  /** Whether each method returns a new builder, and leaves the old one as it was. */
  immutable?: boolean;
  /**
   * The methods or functions at which a chain starts: in their result, or in the parameter of a
   * callback that they are given. A value from any other call is borrowed, and is not reported.
   */
  startedBy?: readonly string[];
  /** Whether the chain must be whole on every way out, a `throw` and an `await` that rejects too. */
  resource?: boolean;
  /** A sentence for the report, which says what goes wrong. */
  hint?: string;
};
