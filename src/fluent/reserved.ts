import { reservedHelpers } from "../order/helpers.js";
import type { MethodName } from "./types.js";

// The names that a definition may not use. The twins in step/class-members.ts say why.

const conversions = ["toString", "toLocaleString", "valueOf"];

export function isNeverOrdered(name: string): boolean {
  return (reservedHelpers as readonly string[]).includes(name) || name in {};
}

export function isNeverAlways(name: MethodName): boolean {
  if (typeof name === "symbol" || conversions.includes(name)) return false;
  return name === "then" || isNeverOrdered(name);
}
