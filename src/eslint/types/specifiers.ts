import { resolve } from "node:path";
import ts from "typescript";
import { memoize } from "../memoize.js";
import type { TypeSpecifier } from "../order-entry.js";
import { isFromPackage, isInstalled } from "./packages.js";
import { alternativesOf, basesOf } from "./typed-file.js";

// typescript-eslint's own matcher is in a package that its users do not install directly, so under
// pnpm a plugin cannot load it.

type Matcher = (type: ts.Type) => boolean;

const matchersIn = memoize((_program: ts.Program) => new Map<string, Matcher>());

/** Tests for the named types and their subclasses. A part of one counts if it has any of `methods`. */
export function matcherFor(
  program: ts.Program,
  specifiers: readonly TypeSpecifier[],
  methods: readonly string[],
): Matcher {
  const key = JSON.stringify([specifiers, methods]);
  const matcher = matchersIn(program).get(key) ?? newMatcher(program, specifiers, methods);
  matchersIn(program).set(key, matcher);
  return matcher;
}

function newMatcher(
  program: ts.Program,
  specifiers: readonly TypeSpecifier[],
  methods: readonly string[],
): Matcher {
  const checker = program.getTypeChecker();
  const isNamed = memoize((symbol: ts.Symbol): boolean =>
    specifiers.some((specifier) => isSpecified(symbol, specifier, program)),
  );

  // Drizzle's builders are `Omit<PgDeleteBase, "where">`, whose members still say where they are from.
  const isFromNamed = (member: ts.Symbol): boolean => {
    const owner = member.declarations?.[0]?.parent;
    const name = owner && ts.getNameOfDeclaration(owner as ts.Declaration);
    const symbol = name && checker.getSymbolAtLocation(name);
    return !!symbol && isNamed(symbol);
  };

  const matches = memoize((type: ts.Type): boolean => {
    if (type.aliasSymbol && isNamed(type.aliasSymbol)) return true;
    if (type.isUnion()) return alternativesOf(type).some(matches);
    if (type.isIntersection()) return type.types.some(matches);
    if (type.flags & ts.TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(type);
      return !!constraint && constraint !== type && matches(constraint);
    }
    if (!(type.flags & ts.TypeFlags.Object)) return false;
    const { objectFlags } = type as ts.ObjectType;
    if (objectFlags & ts.ObjectFlags.Mapped) {
      return methods.some((one) => type.getProperty(one)) && type.getProperties().some(isFromNamed);
    }
    // The class itself has the same symbol as its instances.
    if (objectFlags & ts.ObjectFlags.Anonymous) return false;
    return [type, ...basesOf(checker, type)].some(({ symbol }) => symbol && isNamed(symbol));
  });
  return matches;
}

function isSpecified(symbol: ts.Symbol, specifier: TypeSpecifier, program: ts.Program): boolean {
  const names = typeof specifier === "string" ? [specifier] : [specifier.name].flat();
  const declarations = symbol.declarations ?? [];
  // The symbol of `export default class Socket` is called "default".
  const name = symbol.name === "default" ? declaredName(declarations[0]) : symbol.name;
  if (!name || !names.includes(name)) return false;
  if (typeof specifier === "string") return true;
  if (specifier.from === "package") {
    const isOwn = declarations.some((one) => isFromPackage(one, specifier.package));
    return isOwn || reexportsOf(program, specifier.package, name).includes(symbol);
  }
  return declarations.some((declaration) => {
    const file = declaration.getSourceFile();
    if (specifier.from === "lib") return program.isSourceFileDefaultLibrary(file);
    if (specifier.path === undefined) return !isInstalled(declaration);
    return resolve(program.getCurrentDirectory(), specifier.path) === resolve(file.fileName);
  });
}

/**
 * The types that a package exports under a name: by `export { Router } from`, by an alias, or as
 * Express does, by `interface Router extends core.Router {}`.
 */
function reexportsOf(program: ts.Program, home: string, name: string): ts.Symbol[] {
  const checker = program.getTypeChecker();
  const addsNothing = (one: ts.Node): boolean =>
    ts.isInterfaceDeclaration(one) && one.members.length === 0;
  return program
    .getSourceFiles()
    .filter((file) => isFromPackage(file, home))
    .flatMap((file) => checker.getSymbolAtLocation(file) ?? [])
    .flatMap((module) => checker.getExportsOfModule(module).filter((one) => one.name === name))
    .flatMap((exported) => {
      const type = checker.getDeclaredTypeOfSymbol(exported);
      const bases = exported.declarations?.every(addsNothing) ? basesOf(checker, type) : [];
      return [type, ...bases].map((one) => one.aliasSymbol ?? one.symbol);
    });
}

function declaredName(declaration: ts.Declaration | undefined): string | undefined {
  return ts.getNameOfDeclaration(declaration)?.getText();
}
