import { dirname, join } from "node:path";
import ts from "typescript";
import { memoize } from "../memoize.js";
import { whoMaySee } from "./imports.js";
import type { TypedFile } from "./typed-file.js";

const names = new Map<string, string | undefined>();

/** The name in the nearest package.json that has one. That also finds a linked workspace. */
function packageAt(folder: string): string | undefined {
  if (!names.has(folder)) {
    const own: unknown = ts.readConfigFile(join(folder, "package.json"), ts.sys.readFile).config
      ?.name;
    const parent = dirname(folder);
    // Prisma copies its package into the folder of a generated client, under another name.
    if (typeof own === "string")
      names.set(folder, own.replace(/^prisma-client-[\da-f]{8,}$/, "@prisma/client"));
    else names.set(folder, parent === folder ? undefined : packageAt(parent));
  }
  return names.get(folder);
}

export function packageOf(declaration: ts.Node): string | undefined {
  return packageAt(dirname(declaration.getSourceFile().fileName));
}

export function isInstalled(declaration: ts.Node): boolean {
  return declaration.getSourceFile().fileName.includes("/node_modules/");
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

/** The members that mark a step, a machine's step and an object builder. */
const markers = /readonly (["']~(step|machine)["']|\$ifDefined):/;

/**
 * Whether stepchain's declarations are in a file. A library that builds stepchain in has them beside
 * its own, so this does not show that a given declaration is stepchain's.
 */
export const holdsStepchain = memoize(
  (file: ts.SourceFile): boolean =>
    packageOf(file) === "stepchain" || (file.isDeclarationFile && markers.test(file.text)),
);

/** Tests whether a file's imports lead to stepchain's declarations. */
export const whoMaySeeStepchain = memoize((program: ts.Program) =>
  whoMaySee(program, program.getSourceFiles().filter(holdsStepchain)),
);

export function isFromStepchain(symbol: ts.Symbol | undefined): boolean {
  return !!symbol?.declarations?.some((one) => holdsStepchain(one.getSourceFile()));
}

/** Whether stepchain may have declared a type. Asking for a member would work out all its members. */
export const mayBeOurs = memoize((type: ts.Type): boolean => {
  if (type.isIntersection()) return type.types.some(mayBeOurs);
  if (type.flags & ts.TypeFlags.TypeParameter) return true;
  return isFromStepchain(type.getSymbol()) || (type.getBaseTypes() ?? []).some(mayBeOurs);
});

const viewersIn = memoize(
  (_program: ts.Program) => new Map<string, ReturnType<typeof whoMaySee>>(),
);

/** Whether a file's imports lead to a package, or to a `declare module` of that name. */
export function maySeePackage({ program, compilerNode, source }: TypedFile, name: string): boolean {
  const declaresIt = (file: ts.SourceFile): boolean =>
    isFromPackage(file, name) ||
    file.statements.some((one) => ts.isModuleDeclaration(one) && isFromPackage(one, name));
  const viewers = viewersIn(program);
  const maySee =
    viewers.get(name) ?? whoMaySee(program, program.getSourceFiles().filter(declaresIt));
  viewers.set(name, maySee);
  return maySee(compilerNode(source.ast).getSourceFile());
}
