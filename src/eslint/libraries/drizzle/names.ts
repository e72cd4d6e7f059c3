import type { TypeSpecifier } from "../../order-entry.js";
import { type Call, calledName, type Node, promiseMethods } from "../../syntax.js";
import { isFromPackage } from "../../types/packages.js";
import type { TypedFile } from "../../types/typed-file.js";

// What both of Drizzle's orders know of its types and functions.

const dialects = ["Pg", "MySql", "SQLite", "SingleStore", "Gel", "Cockroach", "MsSql"];
export const runs = [
  ...promiseMethods,
  "execute",
  "prepare",
  "iterator",
  "run",
  "all",
  "get",
  "values",
];

/** "Delete" -> `PgDeleteBase`, `MySqlDeleteBase` and so on. */
export function typesOf(...kinds: string[]): TypeSpecifier {
  const name = dialects.flatMap((dialect) => kinds.map((kind) => `${dialect}${kind}Base`));
  return { from: "package", package: "drizzle-orm", name };
}

export function isDrizzles(call: Call, names: readonly string[], file: TypedFile): boolean {
  const declaration = names.includes(calledName(call) ?? "") && file.calledBy(call);
  return !!declaration && isFromPackage(declaration, "drizzle-orm");
}

/** `and` and `or` leave out `undefined`, and give it if nothing is left. */
export function operandsOf(call: Call, file: TypedFile): Node[] | undefined {
  return isDrizzles(call, ["and", "or"], file) ? call.arguments : undefined;
}
