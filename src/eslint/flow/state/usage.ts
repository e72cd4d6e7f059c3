import { memoize } from "../../memoize.js";
import { isFunction, isLoop, type Node, unitOf } from "../../syntax.js";
import type { Reference, Variable } from "./references.js";

/** How a variable is used, as far as that matters to following it. */
export interface Usage {
  readonly unit: Node;
  /** From this offset in the file on, a closure or another module may use it. */
  readonly sharedFrom: number;
  /** Past this offset in the file, no path reads it. */
  readonly lastUse: number;
  readonly isReassigned: boolean;
  readonly isSetByClosure: boolean;
}

export const usageOf = memoize((variable: Variable): Usage => {
  const { identifiers, references, scope } = variable;
  const unit = unitOf(identifiers[0] ?? scope.block);
  const elsewhere = references.filter(({ identifier }) => unitOf(identifier) !== unit);
  const closures = elsewhere.map(({ identifier }) => closureAround(identifier, unit));
  const starts = closures.map((one) => (one.type === "FunctionDeclaration" ? 0 : one.range[0]));
  const reads = references.filter((one) => one.isRead());
  const isTypeQueried = references.some((one) => one.identifier.parent.type === "TSTypeQuery");
  return {
    unit,
    sharedFrom: isTypeQueried || isExported(variable) ? 0 : starts.reduce(earlier, Infinity),
    lastUse: reads.reduce((end, one) => Math.max(end, endOfUse(one.identifier, variable)), 0),
    isReassigned: references.some((one) => one.isWrite() && !one.init),
    isSetByClosure: elsewhere.some((one) => one.isWrite()),
  };
});

/** Past this offset in the file, no path reads any of these. */
export function endOfUses(references: readonly Reference[]): number {
  return Math.max(
    ...references.map(({ variable }) => (variable ? usageOf(variable).lastUse : Infinity)),
  );
}

const earlier = (one: number, other: number): number => Math.min(one, other);

function isExported({ defs }: Variable): boolean {
  return defs.some(({ parent }) => parent?.parent?.type === "ExportNamedDeclaration");
}

function closureAround(node: Node, unit: Node): Node {
  const inner = unitOf(node);
  return inner.parent && unitOf(inner) !== unit ? closureAround(inner, unit) : inner;
}

/** A use in a loop or a callback can come again until that ends. */
function endOfUse(use: Node, { scope }: Variable): number {
  let end = use.range[1];
  for (let outer = use.parent; outer; outer = outer.parent) {
    if (outer === scope.block && !isLoop(outer)) break;
    if (isLoop(outer) || isFunction(outer)) end = outer.range[1];
  }
  return end;
}
