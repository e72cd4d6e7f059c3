import { grammarOf } from "../../order/grammar.js";
import { DefinitionError, refuse, unknownOption } from "../../order/problems.js";
import { type State, startOf } from "../state.js";
import type { TypeSpecifier } from "../types/specifiers.js";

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
};

/** An entry that has been checked. */
export interface Entry {
  readonly specifiers: readonly TypeSpecifier[];
  readonly methods: ReadonlySet<string>;
  readonly start: State;
  readonly immutable: boolean;
}

const notAType =
  'The type is a name, or { from: "file" | "lib", name }, or { from: "package", package, name }';

/** ESLint copies its options for each file, so they are recognised by their text. */
const checkedLists = new Map<string, Entry[]>();

export function checkedEntries(written: readonly OrderEntry[]): Entry[] {
  const key = JSON.stringify(written);
  const entries = checkedLists.get(key) ?? written.map(numbered);
  checkedLists.set(key, entries);
  return entries;
}

function numbered(entry: OrderEntry, index: number): Entry {
  try {
    return checked(entry);
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    throw new DefinitionError(`In entry ${index + 1} of stepchain/order: ${error.message}`);
  }
}

function checked(entry: OrderEntry): Entry {
  if (Array.isArray(entry)) refuse("It is a list: spread it, as in ...stepchain.orders.kysely");
  const { type, order, rules, immutable = false, ...others } = entry;
  for (const key of Object.keys(others)) refuse(unknownOption, key);
  const specifiers = [type].flat();
  if (specifiers.length === 0 || !specifiers.every(isSpecifier)) refuse(notAType);
  if (typeof immutable !== "boolean") refuse("'immutable' is true or false");
  const grammar = grammarOf(order, rules ? { rules } : {});
  return { specifiers, methods: new Set(grammar.methods), start: startOf(grammar), immutable };
}

function isSpecifier(specifier: TypeSpecifier): boolean {
  if (typeof specifier === "string") return true;
  const names = [specifier?.name].flat();
  if (names.length === 0 || !names.every((name) => typeof name === "string")) return false;
  if (specifier.from === "package") return typeof specifier.package === "string";
  return specifier.from === "file" || specifier.from === "lib";
}
