import { expectedAt } from "../state.js";
import { findingsOnSteps } from "../subjects/steps.js";
import { focusOf } from "../syntax.js";
import { isExpectedError, noTypes, type Rule, withSteps } from "./typed-rule.js";
import { asWritten, describeCall } from "./wording.js";

export const noStaleStep: Rule<"movedOn" | "shared"> = {
  meta: {
    type: "problem",
    docs: { description: "Make no call through a variable whose builder has moved on" },
    schema: [],
    messages: {
      movedOn:
        "Cannot {{verb}} {{call}} here, because {{last}} has moved this builder on: {{expected}}. Go on from the latest step, or use $fork() for a second chain",
      shared:
        "{{call}} grows a second chain from the builder that {{last}} has changed, so each chain gets the other's calls. Go on from the latest step, or use $fork()",
      noTypes,
    },
  },
  create: (context) =>
    withSteps(context, (file) => ({
      Program() {
        for (const finding of findingsOnSteps(file)) {
          const node = focusOf(finding.node);
          if (finding.kind === "dropped" || isExpectedError(file, node)) continue;
          const verb = finding.node.type === "MemberExpression" ? "read" : "call";
          const data = {
            verb,
            call: asWritten(finding.call, finding.node),
            last: describeCall(finding.last),
          };
          if (finding.kind === "shared") {
            context.report({ node, messageId: "shared", data });
          } else {
            const expected = expectedAt(finding.state);
            context.report({ node, messageId: "movedOn", data: { ...data, expected } });
          }
        }
      },
    })),
};
