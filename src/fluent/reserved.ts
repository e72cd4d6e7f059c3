import type { ReservedHelper } from "../step/class-members.js";
import type { MethodName } from "./types.js";

// The names that a definition may not use. The twins in step/class-members.ts say why.

const helpers: string[] = ["$if", "$each", "$fork", "$dynamic"] satisfies ReservedHelper[];
const conversions = ["toString", "toLocaleString", "valueOf"];

export function isNeverOrdered(name: string): boolean {
  return helpers.includes(name) || name in {};
}

export function isNeverAlways(name: MethodName): boolean {
  if (typeof name === "symbol" || conversions.includes(name)) return false;
  return name === "then" || isNeverOrdered(name);
}
