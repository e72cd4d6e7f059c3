import type { Stored } from "../../plan/values.js";

export function objection(value: Stored): string | undefined {
  return typeof value === "string" && value.includes("\0")
    ? "PostgreSQL cannot store the character U+0000 in a string"
    : undefined;
}

const hexPairs = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).padStart(2, "0"),
);

/**
 * Every value travels as text, so it means the same alone and as an element of a batch's array.
 * Bytes are the one thing that a client would send another way.
 */
export function parameter(value: Stored): unknown {
  if (typeof value !== "object") return value;
  if (value instanceof Uint8Array)
    return `\\x${Array.from(value, (byte) => hexPairs[byte]).join("")}`;
  return Array.isArray(value) ? value.map(parameter) : value;
}
