import type { OrderEntry } from "../order-entry.js";
import { calledName } from "../syntax.js";
import { type ReadyOrder, type StateTable, to } from "./ready-order.js";

// Each of these is a stream too, and may be finished as one.

function entryFor(name: string[], order: OrderEntry["order"]): OrderEntry {
  return { type: { from: "package", package: "node:crypto", name }, order };
}

/** A hash or a signature, which serves for one result. */
function singleUse(names: string[], order: string, last: string): ReadyOrder {
  return {
    entry: entryFor(names, order),
    explain(finding) {
      const isDigest = finding.kind === "refused" && finding.call === "digest";
      const outcome = isDigest ? "throws, or for an HMAC gives an empty digest" : "throws";
      const line = finding.kind === "refused" ? finding.last.loc.start.line : undefined;
      return `This call ${outcome}, because ${last}() on line ${line} has used the object up. Create a new one for each result`;
    },
  };
}

function cipher(
  names: string[],
  settings: string[],
  afterwards: string[],
  loss: string,
): ReadyOrder {
  const order: StateTable = {
    start: "new",
    states: {
      new: {
        update: "fed",
        ...to("finished", ["final", "end"]),
        ...to("new", [...settings, "setAAD"]),
      },
      fed: { update: "fed", ...to("finished", ["final", "end"]), ...to("fed", settings) },
      finished: to("finished", afterwards),
    },
    end: ["new", "finished"],
  };
  return {
    entry: entryFor(names, order),
    explain(finding) {
      if (finding.kind === "dropped") {
        return `With no final() after this, ${loss}. Call final(), and append what it returns`;
      }
      const { call, last } = finding;
      if (call === "getAuthTag") return "getAuthTag() throws before final(). Call it afterwards";
      const earlier = last.type === "CallExpression" ? calledName(last) : undefined;
      const advice = call === "final" || call === "end" ? "Finish only once" : "Call it earlier";
      return `${call}() fails after ${earlier}() on line ${last.loc.start.line}. ${advice}, or create a new cipher`;
    },
  };
}

export const nodeCrypto: ReadyOrder[] = [
  singleUse(["Hash", "Hmac"], "(update | copy)* digest?", "digest"),
  singleUse(["Sign"], "update* sign?", "sign"),
  singleUse(["Verify"], "update* verify?", "verify"),
  cipher(["Cipher", "Cipheriv"], ["setAutoPadding"], ["getAuthTag"], "the last block may be lost"),
  cipher(
    ["Decipher", "Decipheriv"],
    ["setAutoPadding", "setAuthTag"],
    [],
    "the last block may be lost, and no tag or padding is checked",
  ),
];
