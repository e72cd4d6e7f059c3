import type { ReservedHelper } from "../step/class-members.js";
import type { MethodName } from "./types.js";

// The names that a definition may not use. The twins in step/class-members.ts say why.

const helpers: MethodName[] = ["$if", "$each", "$fork", "$dynamic"] satisfies ReservedHelper[];
export const conversions: MethodName[] = ["toString", "toLocaleString", "valueOf"];

export function isNeverOrdered(name: MethodName): boolean {
  return helpers.includes(name) || name in {};
}

export function isNeverAlways(name: MethodName): boolean {
  return name === "then" || (isNeverOrdered(name) && !conversions.includes(name));
}
