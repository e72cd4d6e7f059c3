import { type Node, unwrapped } from "../../syntax.js";
import type { Question } from "../state/conditions.js";
import { assume, either, type Paths } from "../state/paths.js";
import type { Guard } from "../subject.js";
import { testNamedBy } from "./branches.js";
import type { Flow } from "./flow.js";

/** Those of the paths on which a guard may hold. Its tests are only read here, and not followed. */
export function pathsWhere(flow: Flow, paths: Paths, guard: Guard): Paths {
  if (typeof guard === "boolean") return guard ? paths : [];
  if ("all" in guard) return guard.all.reduce((left, one) => pathsWhere(flow, left, one), paths);
  if ("any" in guard)
    return guard.any.map((one) => pathsWhere(flow, paths, one)).reduce(either, []);
  if ("isEmpty" in guard) return given(paths, flow.conditions.hasItems(guard.isEmpty), false);
  if ("isNullish" in guard) return given(paths, flow.conditions.isNullish(guard.isNullish), true);
  const parts = partsOf(flow, unwrapped(guard.test), guard.is);
  if (parts) return pathsWhere(flow, paths, parts);
  return given(paths, flow.conditions.askedBy(guard.test), guard.is);
}

/** `a && b` is false -> `a` is false, or `b` is. */
function partsOf(flow: Flow, test: Node, is: boolean): Guard | undefined {
  if (test.type === "Literal") return { all: [!!test.value === is] };
  if (test.type === "UnaryExpression" && test.operator === "!") {
    return { test: test.argument, is: !is };
  }
  if (test.type === "LogicalExpression" && test.operator !== "??") {
    const sides = [test.left, test.right].map((side) => ({ test: side, is }));
    return (test.operator === "&&") === is ? { all: sides } : { any: sides };
  }
  const named = testNamedBy(flow, test);
  return named && { test: named, is };
}

function given(paths: Paths, question: Question | undefined, answer: boolean): Paths {
  return question ? assume(paths, question.condition, question.holds === answer) : paths;
}
