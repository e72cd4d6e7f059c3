import { leavesAsItIs } from "../../state.js";
import type { Node } from "../../syntax.js";
import { type Borrower, type Use, useByCallee, useByClosure } from "../../types/uses.js";
import type { Fact } from "../state/flow-state.js";
import type { Reference } from "../state/references.js";
import { evaluate } from "../walk/expressions.js";
import { escaped, type Flow, kept, type Value, without } from "../walk/flow.js";
import { callByOthers } from "./moves.js";

// What becomes of a builder that other code is given.

/** Gives away the value of `node`, as `return` and an array do. */
export function handOver(flow: Flow, value: Value, node: Node): void {
  callByOthers(flow, value, node);
  flow.escape(value);
}

/** Follows an argument of a call. A resource is only lent, unless the callee may finish it. */
export function passArgument(flow: Flow, call: Node, argument: Node): void {
  const value = evaluate(flow, argument);
  if (!flow.holds(value)) return;
  callByOthers(flow, value, argument);
  flow.update(value, (fact) => {
    const rest = without(kept(fact), value);
    if (!fact.chain.protocol.isResource || rest.references.length === 0) return escaped(rest);
    if (fact.chain.protocol.isBorrowedBy?.(call)) return [rest];
    const use = useByCallee(borrowerOf(flow, fact), flow.file.compilerNode(argument));
    return afterUse(flow, rest, use, call);
  });
}

/** A closure borrows a resource as a function does. `used` are the variables that it mentions. */
export function lendToClosure(
  flow: Flow,
  fact: Fact,
  used: readonly Reference[],
  closure: Node,
): Fact[] {
  const uses = used.map(({ variable }): Use => {
    const name = variable?.identifiers[0];
    if (!name) return "takes";
    const { compilerNode } = flow.file;
    return useByClosure(borrowerOf(flow, fact), compilerNode(name), compilerNode(closure));
  });
  return uses.reduce(
    (facts, use) => facts.flatMap((one) => afterUse(flow, one, use, closure)),
    [fact],
  );
}

function borrowerOf({ file }: Flow, { chain, state }: Fact): Borrower {
  const { methods, holds } = chain.protocol;
  const moves = [...methods].filter((method) => !state || !leavesAsItIs(state, method));
  return { checker: file.checker, methods, moves: new Set(moves), holds };
}

function afterUse(flow: Flow, fact: Fact, use: Use, loan: Node): Fact[] {
  if (use === "takes") return escaped(fact);
  if (use === "borrows") return [fact];
  if (fact.loan && fact.loan !== loan) flow.analysis.findings.noteUsedAfter(fact.loan);
  return [{ ...fact, loan }];
}
