import { leavesAsItIs } from "../../state.js";
import { type Node, userOf } from "../../syntax.js";
import { type Borrower, type Use, useByClosure, useOfValue, worstOf } from "../../types/uses.js";
import type { Fact } from "../state/flow-state.js";
import { isMentionedIn, referenceOf } from "../state/references.js";
import { endOfUses } from "../state/usage.js";
import { evaluate } from "../walk/expressions.js";
import { escaped, type Flow, kept, type Value, without } from "../walk/flow.js";
import { callByOthers } from "./moves.js";

// What becomes of a builder that other code is given.

/** Gives away the value of `node`, as `return` and an array do. */
export function handOver(flow: Flow, value: Value, node: Node): void {
  callByOthers(flow, value, node);
  flow.escape(value);
}

/**
 * Follows an argument of a call, or the value of an object's field. A resource is only lent,
 * unless the code that gets it may finish it or keep it.
 */
export function passArgument(flow: Flow, taker: Node, argument: Node): void {
  const value = evaluate(flow, argument);
  if (!flow.holds(value)) return;
  callByOthers(flow, value, argument);
  flow.update(value, (fact) => {
    const rest = without(kept(fact), value);
    if (!fact.chain.protocol.isResource || rest.references.length === 0) return escaped(rest);
    if (fact.chain.protocol.isBorrowedBy?.(taker)) return [rest];
    const use = useOfValue(borrowerOf(flow, fact), flow.file.compilerNode(argument));
    const isUnsure = use === "unknown" && isUsedBeforeLoan(flow, rest, taker);
    return afterUse(flow, rest, isUnsure ? "takes" : use, taker);
  });
}

/** In `const job = { span }; span.addEvent("a"); send(job)`, the call says nothing of `send`. */
function isUsedBeforeLoan({ file }: Flow, { references }: Fact, taker: Node): boolean {
  let user = taker;
  while (/^(Property|ObjectExpression|SpreadElement)$/.test(user.type)) user = userOf(user);
  const holder = user.type === "VariableDeclarator" && referenceOf(file.source, user.id);
  if (!holder) return false;
  const between = { range: [user.range[1], endOfUses([holder])] } as Node;
  return references.some((reference) => isMentionedIn(reference, between));
}

/** A closure borrows a resource as a function does. */
export function lendToClosure(flow: Flow, fact: Fact, closure: Node): Fact[] {
  return afterUse(flow, fact, useBy(flow, fact, closure), closure);
}

/** Whether `capture` would stop following a resource at this closure. */
export function isLostTo(flow: Flow, fact: Fact, closure: Node): boolean {
  if (!fact.references.some((reference) => isMentionedIn(reference, closure))) return false;
  if (fact.state?.isWhole) return fact.state.allowed().length > 0;
  return useBy(flow, fact, closure) === "takes";
}

function useBy(flow: Flow, fact: Fact, closure: Node): Use {
  const { compilerNode } = flow.file;
  const uses = fact.references
    .filter((reference) => isMentionedIn(reference, closure))
    .map(({ variable }): Use => {
      const name = variable?.identifiers[0];
      if (!name) return "takes";
      return useByClosure(borrowerOf(flow, fact), compilerNode(name), compilerNode(closure));
    });
  return worstOf(uses);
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
