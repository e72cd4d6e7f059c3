import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { memoize } from "../memoize.js";
import { declarationOf, findingsOnSteps, isOrderedRead } from "../subjects/steps.js";
import { argumentsOf, type CallOrRead, calledName, focusOf, methodOf, userOf } from "../syntax.js";
import { returnsThis, returnsTypeParameter } from "../types/bodies.js";
import { mayBe } from "../types/declared.js";
import { isFromStepchain, mayBeOurs } from "../types/packages.js";
import { type StepType, stepOf } from "../types/steps.js";
import { alternativesOf, type TypedFile } from "../types/typed-file.js";
import { isUnused } from "../unused-results.js";
import { isExpectedError, noTypes, type Rule, withSteps } from "./typed-rule.js";
import { asWritten, describeDrop } from "./wording.js";

type Waste = "notExecuted" | "unusedStep" | "unusedBuilder";

export const finishChain: Rule<"unfinished" | "alwaysIn" | Waste> = {
  meta: {
    type: "problem",
    docs: { description: "Finish every chain, and use what it gives" },
    schema: [],
    messages: {
      unfinished: "{{text}}",
      notExecuted:
        "This transaction is never executed: nothing is written until you call execute()",
      unusedStep:
        "The step that {{call}} gives is dropped. This builder is immutable, so the call changes nothing: go on from its result",
      unusedBuilder:
        "The object builder that {{call}} gives is dropped. A setter does not change the builder that it is called on: go on from its result, and call build()",
      alwaysIn:
        "This test is always true: with an order that is a text, a step has {{name}}() whether or not it may be called. Keep track of the step in a variable, or use a state table",
      noTypes,
    },
  },
  create: (context) =>
    withSteps(context, (file) => ({
      Program() {
        for (const finding of findingsOnSteps(file)) {
          const node = focusOf(finding.node);
          if (finding.kind !== "dropped" || isExpectedError(file, node)) continue;
          context.report({ node, messageId: "unfinished", data: { text: describeDrop(finding) } });
        }
      },
      BinaryExpression(node) {
        const name = node.operator === "in" ? methodTestedBy(file, node) : undefined;
        if (name) context.report({ node, messageId: "alwaysIn", data: { name } });
      },
      "CallExpression, MemberExpression"(node: CallOrRead) {
        if (!isUnused(file.source, node)) return;
        if (node.type === "MemberExpression" && !isOrderedRead(file, node)) return;
        if (isExpectedError(file, focusOf(node))) return;
        const messageId = wasteOf(file, node);
        const name = calledName(node);
        const data = { call: name ? asWritten(name, node) : "this call" };
        if (messageId) context.report({ node: focusOf(node), messageId, data });
      },
    })),
};

/** The "send" of `"send" in step`, if the order is a text. On a state table, `in` is exact. */
function methodTestedBy(file: TypedFile, test: TSESTree.BinaryExpression): string | undefined {
  if (!mayBe(file, test.right, (type) => mayBeOurs(type) && !!kindOf(type))) return undefined;
  const definition = stepOf(file.checker, file.typeOf(test.right))?.definition;
  const key = file.typeOf(test.left);
  if (typeof definition?.order !== "string" || !key.isStringLiteral()) return undefined;
  return definition.grammar.methods.includes(key.value) ? key.value : undefined;
}

/** What is lost when the result of a call is not used. */
function wasteOf(file: TypedFile, call: CallOrRead): Waste | undefined {
  const { checker } = file;
  if (!mayBe(file, call, (type) => mayBeOurs(type) && !!kindOf(type))) return undefined;
  const isAwaited = userOf(call).type === "AwaitExpression";
  const given = file.typeOf(call);
  const result = (isAwaited && checker.getAwaitedType(given)) || given;
  const kind = kindOf(result);
  if (!kind || isHandedBack(file, call)) return undefined;
  if (kind === "transaction") return "notExecuted";
  // To make a builder and leave it loses no call.
  const inputs = [methodOf(call)?.object ?? [], argumentsOf(call)].flat();
  if (!inputs.some((input) => kindOf(file.typeOf(input)) === kind)) return undefined;
  if (kind === "objectBuilder") return "unusedBuilder";
  const step = stepOf(checker, result);
  return step && isWasted(file, call, step, isAwaited) ? "unusedStep" : undefined;
}

const kindOf = memoize((given: ts.Type): "step" | "objectBuilder" | "transaction" | undefined => {
  const [type] = alternativesOf(given);
  const has = (name: string): boolean => isFromStepchain(type?.getProperty(name));
  if (has("~step")) return "step";
  if (type?.isIntersection() && has("$if") && has("build")) return "objectBuilder";
  const isTransaction = type?.getSymbol()?.name === "Transaction" && has("execute") && has("toSQL");
  return isTransaction ? "transaction" : undefined;
});

/** `list.pop()` gives back what the list was given, which may well have been used. */
function isHandedBack(file: TypedFile, call: CallOrRead): boolean {
  const receiver = methodOf(call)?.object;
  if (receiver && kindOf(file.typeOf(receiver))) return false;
  const declaration = call.type === "CallExpression" && file.calledBy(call);
  return !!declaration && returnsTypeParameter(file.checker, declaration);
}

/** A call may be made for its effect, if it is the last, is awaited, or leaves the builder as it is. */
function isWasted(file: TypedFile, call: CallOrRead, step: StepType, isAwaited: boolean): boolean {
  const { definition, states } = step;
  if (!definition.immutable) return false;
  const isOrdered = definition.grammar.methods.includes(calledName(call) ?? "");
  if (!isOrdered && returnsThis(declarationOf(file, call))) return false;
  if (states.some((state) => !state.isWhole)) return true;
  const hasFinished = states.length > 0 && states.every((state) => state.allowed().length === 0);
  return !isAwaited && !(hasFinished && isOrdered);
}
