import { dirname, join } from "node:path";
import ts from "typescript";
import { memoize } from "../memoize.js";

const names = new Map<string, string | undefined>();

/** The name in the nearest package.json that has one. That also finds a linked workspace. */
function packageAt(folder: string): string | undefined {
  if (!names.has(folder)) {
    const own: unknown = ts.readConfigFile(join(folder, "package.json"), ts.sys.readFile).config
      ?.name;
    const parent = dirname(folder);
    if (typeof own === "string") names.set(folder, own);
    else names.set(folder, parent === folder ? undefined : packageAt(parent));
  }
  return names.get(folder);
}

export function packageOf(declaration: ts.Node): string | undefined {
  return packageAt(dirname(declaration.getSourceFile().fileName));
}

const typesPackageOf = (name: string): string => `@types/${name.replace(/^@(.*)\//, "$1__")}`;
const bare = (module: string): string => module.replace(/^node:/, "");

/** Whether `name` is the package of a declaration, of its `@types`, or its `declare module`. */
export function isFromPackage(declaration: ts.Node, name: string): boolean {
  if ([name, typesPackageOf(name)].includes(packageOf(declaration) ?? "")) return true;
  const declaresIt = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    ts.isStringLiteral(node.name) &&
    bare(node.name.text) === bare(name);
  return !!ts.findAncestor(declaration, declaresIt);
}

export function isFromStepchain(symbol: ts.Symbol | undefined): boolean {
  return !!symbol?.declarations?.some((one) => packageOf(one) === "stepchain");
}

/** Whether stepchain may have declared a type. Asking for a member would work out all its members. */
export const mayBeOurs = memoize((type: ts.Type): boolean => {
  if (type.isIntersection()) return type.types.some(mayBeOurs);
  if (type.flags & ts.TypeFlags.TypeParameter) return true;
  return isFromStepchain(type.getSymbol()) || (type.getBaseTypes() ?? []).some(mayBeOurs);
});

/** The packages whose declarations a program has loaded, with its `declare module` names. */
const packagesIn = memoize((program: ts.Program): Set<string> => {
  const declared = program
    .getTypeChecker()
    .getAmbientModules()
    .map(({ name }) => name.slice(1, -1));
  const loaded = program.getSourceFiles().flatMap((file) => packageOf(file) ?? []);
  return new Set([...declared.map(bare), ...loaded]);
});

/** A project that does not import a package has none of its types to look for. */
export function usesPackage(program: ts.Program, name: string): boolean {
  return [bare(name), typesPackageOf(name)].some((one) => packagesIn(program).has(one));
}
