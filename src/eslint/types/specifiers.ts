import { resolve } from "node:path";
import ts from "typescript";
import { isFromPackage } from "./packages.js";

// typescript-eslint's own matcher is in a package that its users do not install directly, so under
// pnpm a plugin cannot load it.

/** Names a type, as typescript-eslint's `TypeOrValueSpecifier` does. */
export type TypeSpecifier =
  | string
  | { from: "file"; name: string | string[]; path?: string }
  | { from: "lib"; name: string | string[] }
  | { from: "package"; name: string | string[]; package: string };

export function isSpecified(
  symbol: ts.Symbol,
  specifier: TypeSpecifier,
  program: ts.Program,
): boolean {
  const names = typeof specifier === "string" ? [specifier] : [specifier.name].flat();
  const declarations = symbol.declarations ?? [];
  // The symbol of `export default class Socket` is called "default".
  const name = symbol.name === "default" ? declaredName(declarations[0]) : symbol.name;
  if (!name || !names.includes(name)) return false;
  if (typeof specifier === "string") return true;
  return declarations.some((declaration) => {
    const file = declaration.getSourceFile();
    if (specifier.from === "package") return isFromPackage(declaration, specifier.package);
    if (specifier.from === "lib") return program.isSourceFileDefaultLibrary(file);
    if (specifier.path === undefined) return !file.fileName.includes("/node_modules/");
    return resolve(program.getCurrentDirectory(), specifier.path) === resolve(file.fileName);
  });
}

function declaredName(declaration: ts.Declaration | undefined): string | undefined {
  return ts.getNameOfDeclaration(declaration)?.getText();
}
