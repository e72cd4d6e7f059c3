import type { Dropped, Refused } from "../flow/findings.js";
import { follow } from "../flow/follow.js";
import type { OrderEntry } from "../order-entry.js";
import { expectedAt } from "../state.js";
import { configured, mayApply } from "../subjects/configured.js";
import { type Configured, checkedEntries, type Entry } from "../subjects/entries.js";
import { findUnresolved } from "../subjects/unresolved.js";
import { calledName, focusOf, type Node, userOf } from "../syntax.js";
import type { TypedFile } from "../types/typed-file.js";
import { isExpectedError, noTypes, type Rule, withTypes } from "./typed-rule.js";
import { describeCall, describeDrop } from "./wording.js";

interface Settings {
  /** Whether an update or a delete that has no filter on any path is taken as meant. */
  readonly unfiltered?: "allow" | "report";
}

interface Report {
  readonly messageId: "refused" | "unfinished" | "unused";
  readonly node: Node;
  readonly text: string;
  readonly entry: Entry;
}

export const order: Rule<Report["messageId"] | "unresolved", [OrderEntry[], Settings?]> = {
  meta: {
    type: "problem",
    docs: { description: "Hold any type to an order of its methods" },
    schema: {
      type: "array",
      items: [
        // The entries are checked by hand, so that a bad one gets the words that `fluent` would use.
        { type: "array", items: { type: ["object", "array"] } },
        {
          type: "object",
          properties: { unfiltered: { type: "string", enum: ["allow", "report"] } },
          additionalProperties: false,
        },
      ],
      minItems: 1,
      maxItems: 2,
    },
    messages: {
      // A ready order words its reports itself.
      refused: "{{text}}",
      unfinished: "{{text}}",
      unused: "{{text}}",
      unresolved:
        "This file cannot be checked in full: the type here is any, because an import does not resolve. Install or generate what is missing; tsc names it",
      noTypes,
    },
  },
  create(context) {
    const [written, settings = {}] = context.options;
    const entries = checkedEntries(written);
    const packages = entries.flatMap((entry) => entry.packages);
    const calls: Node[] = [];
    return withTypes(context, packages, (file) => ({
      CallExpression: (node) => void calls.push(node),
      TaggedTemplateExpression: (node) => void calls.push(node),
      "Program:exit"() {
        const unresolved = findUnresolved(file, entries, calls);
        if (unresolved) context.report({ node: focusOf(unresolved), messageId: "unresolved" });
        const used = entries.filter((entry) => mayApply(entry, file, calls));
        if (used.length === 0) return;
        const reports = [...faultsIn(file, used, settings), ...unusedIn(file, used, calls)];
        for (const { messageId, node, text, entry } of reports.filter(isNoRepeat)) {
          const data = { text: entry.hint ? `${text}. ${entry.hint}` : text };
          context.report({ node: focusOf(node), messageId, data });
        }
      },
    }));
  },
};

function faultsIn(file: TypedFile, entries: readonly Entry[], { unfiltered }: Settings): Report[] {
  return follow(file, configured(file, entries)).flatMap((finding): Report[] => {
    if (finding.kind === "shared") return [];
    const { entry } = finding.chain.protocol as Configured;
    const { ready } = entry;
    const isRefused = finding.kind === "refused";
    if (isRefused && unfiltered === "allow" && ready?.isUnfiltered?.(finding, file)) return [];
    const text = ready ? ready.explain(finding, file) : describe(finding);
    const messageId = isRefused ? "refused" : "unfinished";
    return text ? [{ messageId, node: finding.node, text, entry }] : [];
  });
}

function unusedIn(file: TypedFile, entries: readonly Entry[], calls: readonly Node[]): Report[] {
  return entries.flatMap((entry) =>
    (entry.ready?.findUnused?.(calls, file) ?? [])
      .filter(({ node }) => !isExpectedError(file, focusOf(node)))
      .map((unused): Report => ({ ...unused, messageId: "unused", entry })),
  );
}

/** One fault gets one report. If a ready entry and one of the user's find a leak, the user's speaks. */
function isNoRepeat(report: Report, index: number, reports: readonly Report[]): boolean {
  const { node, messageId, text, entry } = report;
  return !reports.some((other, at) => {
    if (!isSamePlace(other.node, node) || other.messageId !== messageId) return false;
    if (entry.ready && entry.isResource && !other.entry.ready) return true;
    return at < index && other.text === text && other.entry.hint === entry.hint;
  });
}

/** `given?.transaction() ?? knex.transaction()` has two starts, and gives one builder. */
function isSamePlace(one: Node, other: Node): boolean {
  const choiceAround = (node: Node): Node => {
    const user = userOf(node);
    return /^(Await|Conditional|Logical)Expression$/.test(user.type) ? choiceAround(user) : node;
  };
  const isOneLine = focusOf(one).loc.start.line === focusOf(other).loc.start.line;
  return one === other || (isOneLine && choiceAround(one) === choiceAround(other));
}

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
