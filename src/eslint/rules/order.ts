import { follow } from "../flow/follow.js";
import { expectedAt } from "../state.js";
import { configured } from "../subjects/configured.js";
import { checkedEntries, type OrderEntry } from "../subjects/entries.js";
import { calledName, focusOf, type Node } from "../syntax.js";
import { noTypes, type Rule, withTypes } from "./typed-rule.js";
import { describeCall, unfinished, unfinishedData } from "./wording.js";

export const order: Rule<"refused" | "unfinished", [OrderEntry[]]> = {
  meta: {
    type: "problem",
    docs: { description: "Hold any type to an order of its methods" },
    // The entries are checked by hand, so that a bad one gets the words that `fluent` would use.
    schema: {
      type: "array",
      items: [{ type: "array", items: { type: ["object", "array"] } }],
      minItems: 1,
      maxItems: 1,
    },
    messages: { refused: "Cannot {{action}} here{{path}}: {{expected}}", unfinished, noTypes },
  },
  create(context) {
    const entries = checkedEntries(context.options[0]);
    const packages = entries
      .flatMap(({ specifiers }) => specifiers)
      .flatMap((one) => (typeof one !== "string" && one.from === "package" ? one.package : []));
    return withTypes(context, packages, (file) => ({
      Program() {
        for (const finding of follow(file, configured(file, entries))) {
          const node = focusOf(finding.node);
          if (finding.kind === "dropped") {
            context.report({ node, messageId: "unfinished", data: unfinishedData(finding) });
          } else if (finding.kind === "refused") {
            const { call, state, last, isSometimesRight } = finding;
            const data = {
              action: actionAt(finding.node, call),
              path: isSometimesRight ? `, on the path straight from ${describeCall(last)}` : "",
              expected: expectedAt(state, call),
            };
            context.report({ node, messageId: "refused", data });
          }
        }
      },
    }));
  },
};

function actionAt(node: Node, call: string): string {
  const written = node.type === "CallExpression" ? calledName(node) : undefined;
  const isWritten = call !== "then" || ["then", "catch", "finally"].includes(written ?? "");
  return isWritten ? `call ${written}()` : "await this, which calls then(),";
}
