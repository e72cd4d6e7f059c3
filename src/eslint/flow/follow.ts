import { type AnyFunction, isFunction, type Node, runsInPlace } from "../syntax.js";
import type { TypedFile } from "../types/typed-file.js";
import { runBody } from "./calls/closures.js";
import { type Finding, Findings } from "./findings.js";
import { anyPath } from "./state/paths.js";
import { referenceOf, resultReference } from "./state/references.js";
import type { Subject } from "./subject.js";
import { escapeParts } from "./walk/expressions.js";
import { type Analysis, Flow } from "./walk/flow.js";
import { pathsWhere } from "./walk/guards.js";
import { execute } from "./walk/statements.js";

/**
 * Follows the builders of a subject through each function of a file, along every path, and gives
 * what went wrong with them. It sees one function at a time.
 */
export function follow(file: TypedFile, subject: Subject): Finding[] {
  const analysis: Analysis = { file, subject, captured: new Map(), findings: new Findings() };
  for (const unit of unitsIn(file)) followUnit(analysis, unit);
  return analysis.findings.list();
}

/** Outer ones come first, so that a closure knows what it has captured. */
function unitsIn({ source }: TypedFile): Set<Node> {
  const units = new Set<Node>([source.ast]);
  for (const { block } of source.scopeManager?.scopes ?? []) {
    if (isFunction(block) && block.body && !runsInPlace(block)) units.add(block);
    if (block.type === "ClassDeclaration" || block.type === "ClassExpression")
      units.add(block.body);
  }
  return units;
}

function followUnit(analysis: Analysis, unit: Node): void {
  const state = analysis.captured.get(unit) ?? { facts: [], paths: anyPath };
  const flow = new Flow(analysis, unit, state);
  if (isFunction(unit)) runFunction(flow, unit);
  else if (unit.type === "ClassBody") for (const member of unit.body) runMember(flow, member);
  else execute(flow, unit);
  for (const fact of flow.state.facts) flow.drop(fact);
  for (const { node, state } of flow.jumps) for (const fact of state.facts) flow.drop(fact, node);
}

function runFunction(flow: Flow, node: AnyFunction): void {
  for (const { parameter, error, ...start } of flow.analysis.subject.givenTo(node)) {
    const reference = referenceOf(flow.file.source, parameter) ?? resultReference(parameter);
    const paths = pathsWhere(flow, flow.state.paths, !error || { test: error, is: false });
    flow.begin([start], parameter, reference, paths);
  }
  runBody(flow, node);
}

function runMember(flow: Flow, member: Node): void {
  if (member.type === "StaticBlock") execute(flow, member);
  else escapeParts(flow, member);
}
