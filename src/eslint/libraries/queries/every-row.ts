import type ts from "typescript";
import type { Refused } from "../../flow/findings.js";
import { readsOf } from "../../flow/state/references.js";
import {
  calledName,
  callsOn,
  chainOf,
  contains,
  focusOf,
  type Node,
  userOf,
} from "../../syntax.js";
import { alternativesOf, type TypedFile } from "../../types/typed-file.js";
import { parameterFor } from "../../types/uses.js";
import type { StateTable } from "../ready-order.js";

// What the orders that keep a write from running with no filter share.

/** A query may be put aside at any point, since only running it does harm. */
export function endingAnywhere(start: string, states: StateTable["states"]): StateTable {
  return { start, states, end: Object.keys(states) };
}

export function hasCalled({ history }: Refused, names: readonly string[]): boolean {
  return history.some(
    ({ node }) => node.type === "CallExpression" && names.includes(calledName(node) ?? ""),
  );
}

/** Whether no path has a filter. One on which other code had the query may have got one there. */
export function isUnfiltered(finding: Refused, { source }: TypedFile): boolean {
  const { node, history, isSometimesRight } = finding;
  if (isSometimesRight || history.some(({ isSkipped }) => isSkipped)) return false;
  const { root } = chainOf(node.type === "AwaitExpression" ? node.argument : node);
  const isLent = (use: Node): boolean =>
    callsOn(use).some((call) => /^(modify|\$call|\$if)$/.test(calledName(call) ?? "")) ||
    (use.parent?.type === "CallExpression" && use.parent.callee !== use);
  const holdsQuery = history.some((past) => !contains(node, past.node));
  const uses = holdsQuery ? readsOf(source, root) : [];
  return !uses.some((use) => use.range[1] < node.range[0] && isLent(use));
}

export function explainEveryRow(finding: Refused, isDelete: boolean): string {
  const limit = hasCalled(finding, ["limit", "top"]) ? ", up to its limit," : "";
  const harm = `This ${isDelete ? "deletes" : "updates"} every row of the table${limit}`;
  const skipped = finding.history.find(({ isSkipped }) => isSkipped);
  if (skipped) {
    const { line } = focusOf(skipped.node).loc.start;
    return `${harm} when the filter on line ${line} is empty or skipped. Check first that there is a filter`;
  }
  if (finding.isSometimesRight) {
    return `${harm} on the path that skips where(). Check first that there is a filter`;
  }
  return `${harm} because it has no where(). Add one, or disable the rule on this line if you mean every row`;
}

/**
 * The method of `runs` that the code around an expression wants it for, if that code cannot add a
 * filter. So `retry(query)` gives "execute", where the parameter is `{ execute(): Promise<T> }`.
 */
export function runWantedOf(
  file: TypedFile,
  value: Node,
  runs: readonly string[],
  isQuery: (type: ts.Type) => boolean,
): string | undefined {
  const { checker } = file;
  const user = userOf(value);
  const isResolved =
    user.type === "CallExpression" && file.source.getText(user.callee) === "Promise.resolve";
  if (isResolved) return runs.find((name) => name === "then");
  const parameter = parameterFor(checker, file.compilerNode(value));
  // A function that hands the query back leaves the filter to its caller.
  if (parameter && user.type === "CallExpression" && isQuery(file.typeOf(user))) return undefined;
  const isDeclared = parameter && !parameter.dotDotDotToken;
  const wanted = isDeclared ? checker.getTypeAtLocation(parameter) : file.wantedTypeOf(value);
  const types = (wanted ? alternativesOf(wanted) : []).map((one) => checker.getApparentType(one));
  const runIn = (type: ts.Type): string | undefined =>
    type.getProperty("where") ? undefined : runs.find((name) => type.getProperty(name));
  const found = types.map(runIn);
  return found.includes(undefined) ? undefined : found[0];
}
