import type { TSESTree } from "@typescript-eslint/utils";
import type { Refused, Shared } from "../flow/findings.js";
import { expectedAt } from "../state.js";
import { staleCallsIn } from "../subjects/machines.js";
import { findingsOnSteps } from "../subjects/steps.js";
import { focusOf } from "../syntax.js";
import { describeState, mayKnowBetter } from "./stale-machine-calls.js";
import { isExpectedError, noTypes, type Rule, withSteps } from "./typed-rule.js";
import { asWritten, describeCall } from "./wording.js";

type Message = "movedOn" | "shared" | "machineMoved";

export const noStaleStep: Rule<Message> = {
  meta: {
    type: "problem",
    docs: { description: "Make no call through a variable whose builder has moved on" },
    schema: [],
    messages: {
      movedOn:
        "Cannot {{verb}} {{call}} here, because {{last}} has moved this builder on: {{expected}}. Go on from the latest step, or use $fork() for a second chain",
      shared:
        "{{call}} grows a second chain from the builder that {{last}} has changed, so each chain gets the other's calls. Go on from the latest step, or use $fork()",
      machineMoved:
        "Cannot {{verb}} {{call}} here: after {{last}}, {{state}}. Go on from that call's result, or from resume()",
      noTypes,
    },
  },
  create: (context) =>
    withSteps(context, (file) => {
      const inTests: TSESTree.BinaryExpression[] = [];

      function report(finding: Refused | Shared, messageId: Message, more = {}): void {
        const node = focusOf(finding.node);
        if (isExpectedError(file, node)) return;
        const data = {
          verb: finding.node.type === "MemberExpression" ? "read" : "call",
          call: asWritten(finding.call, finding.node),
          last: describeCall(finding.last),
          ...more,
        };
        context.report({ node, messageId, data });
      }

      return {
        'BinaryExpression[operator="in"]'(test: TSESTree.BinaryExpression) {
          inTests.push(test);
        },
        "Program:exit"() {
          for (const finding of findingsOnSteps(file)) {
            if (finding.kind === "shared") report(finding, "shared");
            if (finding.kind === "refused") {
              report(finding, "movedOn", { expected: expectedAt(finding.state) });
            }
          }
          for (const finding of staleCallsIn(file)) {
            if (mayKnowBetter(file, finding, inTests)) continue;
            report(finding, "machineMoved", { state: describeState(finding) });
          }
        },
      };
    }),
};
