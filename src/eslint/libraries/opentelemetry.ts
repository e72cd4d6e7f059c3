import { isCallback, unitOf } from "../syntax.js";
import { packageOf } from "../types/packages.js";
import { returnsItsOwn, whenLeaked } from "./leaks.js";
import type { ReadyOrder } from "./ready-order.js";

// biome-ignore format: a table
const changes = [
  "setAttribute", "setAttributes", "addEvent", "addLink", "addLinks", "setStatus", "updateName",
  "recordException",
];

/** `trace.getActiveSpan()?.end()` may end the span that the same function has started. */
const endsActiveSpan = /\bget(Active)?Span\(.*\)[?!]?\.end\(/;

export const opentelemetry: ReadyOrder[] = [
  {
    entry: {
      type: { from: "package", package: "@opentelemetry/api", name: "Span" },
      order: `(${changes.join(" | ")})* end`,
      startedBy: ["startSpan", "startActiveSpan"],
      resource: true,
    },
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
