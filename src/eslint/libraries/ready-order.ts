import type { Dropped, Refused } from "../flow/findings.js";
import type { Meaning, Protocol } from "../flow/subject.js";
import type { OrderEntry } from "../order-entry.js";
import type { Call, Node } from "../syntax.js";
import type { TypedFile } from "../types/typed-file.js";

/** An entry for `stepchain/order`, with what else is known of its library. */
export interface ReadyOrder {
  readonly entry: OrderEntry;
  /** Says what will happen, and what to write. With no answer, the finding is not a fault. */
  explain(finding: Refused | Dropped, file: TypedFile): string | undefined;
  /** Whether a finding is only that a write has no filter on any path. */
  isUnfiltered?(finding: Refused, file: TypedFile): boolean;
  /** Shows the library's use with no types. `db.update(a).set(b)` is tested as ".update.set". */
  readonly sign?: RegExp;
  /** Whether a chain starts in this expression, whatever came before, and not at a new builder. */
  startsIn?(node: Node): boolean;
  /** With `startsIn`: the call that a function has made on the builder which it returns. */
  callByHelper?(call: Call, file: TypedFile): string | undefined;
  /** Whether an expression with no body to read, such as a call of an interface, gives a new builder. */
  isNewByType?(node: Node, file: TypedFile): boolean;
  /** Whether a call of a name in `startedBy` really leaves the chain to its caller. */
  leavesToCaller?(call: Call, file: TypedFile, protocol: Protocol): boolean;
  // These three are those of a `Protocol`.
  isBorrowedBy?(call: Node, file: TypedFile): boolean;
  meaningOf?(call: Call, file: TypedFile): Meaning | undefined;
  callByOthers?(value: Node, file: TypedFile): string | undefined;
  /** The queries that have no effect, given all the calls and tagged templates of a file. */
  findUnused?(nodes: readonly Node[], file: TypedFile): Unused[];
}

export interface Unused {
  readonly node: Node;
  readonly text: string;
}

export type StateTable = Exclude<OrderEntry["order"], string>;

/** Moves that all lead to one state. */
export function to(state: string, methods: readonly string[]): Record<string, string> {
  return Object.fromEntries(methods.map((method) => [method, state]));
}
