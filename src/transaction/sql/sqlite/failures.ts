import { causesOf, fieldOf, messageOf } from "../../errors.js";
import type { Failure } from "../dialect.js";

const busy = 5;
const primaryCodeMask = 0xff;

// better-sqlite3 gives the result code by name, and node:sqlite by number.
export function failureOf(error: unknown): Failure {
  for (const cause of causesOf(error)) {
    const code = String(fieldOf(cause, "code"));
    const number = Number(fieldOf(cause, "errcode"));
    if (code.startsWith("SQLITE_BUSY") || (number & primaryCodeMask) === busy) return "conflict";
    if (code.includes("SQLITE_")) return "refused";
  }
  return "unanswered";
}

export function says(error: unknown, words: string): boolean {
  return causesOf(error).some((cause) => messageOf(cause).includes(words));
}
