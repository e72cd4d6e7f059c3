import type ts from "typescript";
import { declarationOf, findingsOnSteps } from "../subjects/steps.js";
import { type Call, calledName, focusOf, userOf } from "../syntax.js";
import { returnsThis, returnsTypeParameter } from "../types/bodies.js";
import { isFromStepchain } from "../types/packages.js";
import { type StepType, stepOf } from "../types/steps.js";
import { alternativesOf, type TypedFile } from "../types/typed-file.js";
import { noTypes, type Rule, withSteps } from "./typed-rule.js";
import { isUnused } from "./unused-results.js";
import { unfinished, unfinishedData } from "./wording.js";

type Waste = "notExecuted" | "unusedStep" | "unusedBuilder";

export const finishChain: Rule<"unfinished" | Waste> = {
  meta: {
    type: "problem",
    docs: { description: "Finish every chain, and use what it gives" },
    schema: [],
    messages: {
      unfinished,
      notExecuted:
        "This transaction is never executed: nothing is written until you call execute()",
      unusedStep:
        "The step that {{call}}() gives is dropped. This builder is immutable, so the call changes nothing: go on from its result",
      unusedBuilder:
        "The object builder that {{call}}() gives is dropped. A setter does not change the builder that it is called on: go on from its result, and call build()",
      noTypes,
    },
  },
  create: (context) =>
    withSteps(context, (file) => ({
      Program() {
        for (const finding of findingsOnSteps(file)) {
          if (finding.kind !== "dropped") continue;
          const data = unfinishedData(finding);
          context.report({ node: focusOf(finding.node), messageId: "unfinished", data });
        }
      },
      CallExpression(call) {
        const messageId = isUnused(file.source, call) ? wasteOf(file, call) : undefined;
        const data = { call: calledName(call) ?? "this call" };
        if (messageId) context.report({ node: focusOf(call), messageId, data });
      },
    })),
};

/** What is lost when the result of a call is not used. */
function wasteOf(file: TypedFile, call: Call): Waste | undefined {
  const isAwaited = userOf(call).type === "AwaitExpression";
  const given = file.typeOf(call);
  const step = stepOf(file.checker, given);
  if (step && isAwaited && step.definition.grammar.methods.includes("then")) return undefined;
  const result = (isAwaited && file.checker.getAwaitedType(given)) || given;
  const waste = wasteIn(file, call, result, isAwaited);
  const declaration = waste && file.calledBy(call);
  // `list.pop()` gives what it was given, which is not this call's to use.
  const isHandedBack =
    !!declaration && returnsTypeParameter(file.checker, declaration) && !declarationOf(file, call);
  return isHandedBack ? undefined : waste;
}

function wasteIn(
  file: TypedFile,
  call: Call,
  result: ts.Type,
  isAwaited: boolean,
): Waste | undefined {
  const step = stepOf(file.checker, result);
  if (step) return isWasted(file, call, step, isAwaited) ? "unusedStep" : undefined;
  const [type] = alternativesOf(result);
  if (!type) return undefined;
  const hasOwn = (name: string): boolean => isFromStepchain(type.getProperty(name));
  if (type.getSymbol()?.name === "Transaction" && hasOwn("execute") && hasOwn("toSQL")) {
    return "notExecuted";
  }
  return hasOwn("$if") && hasOwn("build") ? "unusedBuilder" : undefined;
}

/** A call may be made for its effect, if it is the last, is awaited, or leaves the builder as it is. */
function isWasted(file: TypedFile, call: Call, step: StepType, isAwaited: boolean): boolean {
  const { definition, places } = step;
  if (!definition.immutable) return false;
  const isOrdered = definition.grammar.methods.includes(calledName(call) ?? "");
  if (!isOrdered && returnsThis(declarationOf(file, call))) return false;
  if (places.some((place) => !place.isWhole)) return true;
  const hasFinished = places.length > 0 && places.every((place) => place.allowed().length === 0);
  return !isAwaited && !(hasFinished && isOrdered);
}
