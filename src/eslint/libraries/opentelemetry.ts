import { readsOf } from "../flow/state/references.js";
import { calledName, isCallback, type Node, unitOf, userOf } from "../syntax.js";
import { packageOf } from "../types/packages.js";
import type { TypedFile } from "../types/typed-file.js";
import { returnsItsOwn, whenLeaked } from "./leaks.js";
import type { ReadyOrder } from "./ready-order.js";

// biome-ignore format: a table
const changes = [
  "setAttribute", "setAttributes", "addEvent", "addLink", "addLinks", "setStatus", "updateName",
  "recordException",
];

const starts = ["startSpan", "startActiveSpan"];

/** `trace.getActiveSpan()?.end()` may end the span that the same function has started. */
const endsActiveSpan = /\bget(Active)?Span\(.*\)[?!]?\.end\(/;

export const opentelemetry: ReadyOrder[] = [
  {
    entry: {
      type: { from: "package", package: "@opentelemetry/api", name: "Span" },
      order: `(${changes.join(" | ")})* end`,
      startedBy: starts,
      resource: true,
    },
    sign: /^\.startActiveSpan$/,
    leavesToCaller(call, file, protocol) {
      const callback = call.arguments.find(isCallback);
      if (endsActiveSpan.test(file.source.getText(callback ?? unitOf(call)))) return false;
      if (!callback) return returnsItsOwn(call, file, protocol);
      if (callback.params.length === 0 && /\.end\(/.test(file.source.getText(callback)))
        return false;
      // Other packages have functions of these names that end the span after the callback.
      const declaration = file.calledBy(call);
      return !!declaration && !!packageOf(declaration)?.startsWith("@opentelemetry/");
    },
    isBorrowedBy: (call, file) => isCallOf(call, ["setSpan"]) && isOnlyEntered(call, file),
    explain(finding) {
      if (finding.kind === "dropped") {
        return `This span is not ended ${whenLeaked(finding)}. A span that is not ended is never exported, so it is missing from the trace. Call its end() in a finally block`;
      }
      const ended = `This span was already ended on line ${finding.last.loc.start.line}`;
      return finding.call === "end"
        ? `${ended}, so this call is ignored and logged as an error. Call end() once, in a finally block`
        : `${ended}, so what ${finding.call}() records is lost. Call end() last, in a finally block`;
    },
  },
];

function isCallOf(node: Node, names: readonly string[]): boolean {
  return node.type === "CallExpression" && names.includes(calledName(node) ?? "");
}

/** Whether a context only serves as the parent of other work. One that is kept, keeps its span. */
function isOnlyEntered(context: Node, file: TypedFile): boolean {
  const user = userOf(context);
  if (user.type !== "VariableDeclarator") return isCallOf(user, ["with", "inject", ...starts]);
  return readsOf(file.source, user.id).every((use) => isOnlyEntered(use, file));
}
