import { calledName } from "../syntax.js";
import { returnsItsOwn, whenLeaked } from "./leaks.js";
import type { ReadyOrder } from "./ready-order.js";

export const pg: ReadyOrder[] = [
  {
    entry: {
      type: { from: "package", package: "pg", name: "PoolClient" },
      // To end a client's connection is a way to be rid of it on purpose.
      order: "query* (release end? | end release?)",
      startedBy: ["connect"],
      resource: true,
    },
    sign: /^\.release$/,
    leavesToCaller: returnsItsOwn,
    meaningOf(call) {
      // A client that listens is meant to keep its connection.
      const [event] = calledName(call) === "on" ? call.arguments : [];
      return event?.type === "Literal" && event.value === "notification" ? "unknown" : undefined;
    },
    explain(finding) {
      if (finding.kind === "dropped") {
        return `This client is not released ${whenLeaked(finding)}. The pool never gets this connection back, and once it has none left, every query waits. Call release() in a finally block`;
      }
      const line = finding.last.loc.start.line;
      if (finding.call === "release") {
        return `This client was already released on line ${line}, so this call throws, or takes the connection from its next user. Call release() once, in a finally block`;
      }
      if (finding.call !== "query") return undefined;
      return `This client was given up on line ${line}, so this query may fail, or run inside another caller's transaction. Call release() after the last query`;
    },
  },
];
