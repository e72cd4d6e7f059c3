import { grammarOf } from "../../order/grammar.js";
import { DefinitionError, refuse, unknownOption } from "../../order/problems.js";
import type { Protocol } from "../flow/subject.js";
import { readyOrderOf } from "../libraries/index.js";
import type { ReadyOrder } from "../libraries/ready-order.js";
import type { OrderEntry, TypeSpecifier } from "../order-entry.js";
import { type State, startOf } from "../state.js";

/** An entry that has been checked. */
export interface Entry {
  readonly specifiers: readonly TypeSpecifier[];
  /** The packages that `specifiers` name. */
  readonly packages: readonly string[];
  readonly methods: ReadonlySet<string>;
  readonly start: State;
  readonly immutable: boolean;
  readonly startedBy: ReadonlySet<string> | undefined;
  readonly isResource: boolean;
  readonly hint: string | undefined;
  readonly ready: ReadyOrder | undefined;
}

/** The protocol of an entry, in one file. */
export interface Configured extends Protocol {
  readonly entry: Entry;
}

const notAType =
  'The type is a name, or { from: "file" | "lib", name }, or { from: "package", package, name }';

const notNames = `'startedBy' lists one or more bare names of methods or functions, as in ["connect"]`;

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
  const {
    type,
    order,
    rules,
    immutable = false,
    startedBy,
    resource = false,
    hint,
    ...others
  } = entry;
  for (const key of Object.keys(others)) refuse(unknownOption, key);
  const specifiers = [type].flat();
  if (specifiers.length === 0 || !specifiers.every(isSpecifier)) refuse(notAType);
  if (typeof immutable !== "boolean") refuse("'immutable' is true or false");
  if (typeof resource !== "boolean") refuse("'resource' is true or false");
  if (resource && immutable) refuse("A 'resource' is one object, so it cannot be 'immutable'");
  if (startedBy !== undefined && !isListOfNames(startedBy)) refuse(notNames);
  if (hint !== undefined && typeof hint !== "string") refuse("'hint' is a sentence, as a string");
  const grammar = grammarOf(order, rules ? { rules } : {});
  return {
    specifiers,
    packages: specifiers.flatMap((one) =>
      typeof one !== "string" && "package" in one ? one.package : [],
    ),
    methods: new Set(grammar.methods),
    start: startOf(grammar),
    immutable,
    startedBy: startedBy && new Set(startedBy),
    isResource: resource,
    hint,
    ready: readyOrderOf(entry),
  };
}

/** A name such as "pool.connect" would match nothing, in silence. */
function isListOfNames(list: unknown): boolean {
  const isName = (name: unknown): boolean => typeof name === "string" && /^[^\s.()]+$/.test(name);
  return Array.isArray(list) && list.length > 0 && list.every(isName);
}

function isSpecifier(specifier: TypeSpecifier): boolean {
  if (typeof specifier === "string") return true;
  const names = [specifier?.name].flat();
  if (names.length === 0 || !names.every((name) => typeof name === "string")) return false;
  if (specifier.from === "package") return typeof specifier.package === "string";
  return specifier.from === "file" || specifier.from === "lib";
}
