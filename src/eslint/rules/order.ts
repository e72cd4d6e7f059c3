import type { Dropped, Refused } from "../flow/findings.js";
import { follow } from "../flow/follow.js";
import type { OrderEntry } from "../order-entry.js";
import { expectedAt } from "../state.js";
import { type Configured, configured, mayApply } from "../subjects/configured.js";
import { checkedEntries, type Entry } from "../subjects/entries.js";
import { calledName, focusOf, type Node } from "../syntax.js";
import { isExpectedError, noTypes, type Rule, withTypes } from "./typed-rule.js";
import { describeCall, describeDrop } from "./wording.js";

type Fault = "refused" | "unfinished" | "unused";

export const order: Rule<Fault, [OrderEntry[]]> = {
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
    // A ready order words its reports itself.
    messages: { refused: "{{text}}", unfinished: "{{text}}", unused: "{{text}}", noTypes },
  },
  create(context) {
    const entries = checkedEntries(context.options[0]);
    const packages = entries
      .flatMap(({ specifiers }) => specifiers)
      .flatMap((one) => (typeof one !== "string" && one.from === "package" ? one.package : []));
    const report = (messageId: Fault, node: Node, text: string, { hint }: Entry): void => {
      const data = { text: hint ? `${text}. ${hint}` : text };
      context.report({ node: focusOf(node), messageId, data });
    };
    const calls: Node[] = [];
    return withTypes(context, packages, (file) => ({
      CallExpression: (node) => void calls.push(node),
      TaggedTemplateExpression: (node) => void calls.push(node),
      "Program:exit"() {
        const used = entries.filter((entry) => mayApply(entry, file, calls));
        if (used.length === 0) return;
        for (const finding of follow(file, configured(file, used))) {
          if (finding.kind === "shared") continue;
          const { entry } = finding.chain.protocol as Configured;
          const text = entry.ready ? entry.ready.explain(finding, file) : describe(finding);
          const messageId = finding.kind === "dropped" ? "unfinished" : "refused";
          if (text) report(messageId, finding.node, text, entry);
        }
        for (const entry of used) {
          for (const { node, text } of entry.ready?.findUnused?.(calls, file) ?? []) {
            if (!isExpectedError(file, focusOf(node))) report("unused", node, text, entry);
          }
        }
      },
    }));
  },
};

function describe(finding: Refused | Dropped): string {
  if (finding.kind === "dropped") return describeDrop(finding);
  const { node, call, state, last, isSometimesRight } = finding;
  const path = isSometimesRight ? `, on the path straight from ${describeCall(last)}` : "";
  return `Cannot ${actionAt(node, call)} here${path}: ${expectedAt(state, call)}`;
}

function actionAt(node: Node, call: string): string {
  const written = node.type === "CallExpression" ? calledName(node) : undefined;
  const isWritten = call !== "then" || ["then", "catch", "finally"].includes(written ?? "");
  return isWritten ? `call ${written}()` : "await this, which calls then(),";
}
