import ts from "typescript";
import type { Protocol, Start, Subject } from "../flow/subject.js";
import { memoize } from "../memoize.js";
import { calledName } from "../syntax.js";
import { mayBe } from "../types/declared.js";
import { isSpecified } from "../types/specifiers.js";
import { alternativesOf, basesOf, type TypedFile } from "../types/typed-file.js";
import type { Entry } from "./entries.js";
import { makesBuilder } from "./makers.js";

/** The values of the types that the entries of `stepchain/order` name. */
export function configured(file: TypedFile, entries: readonly Entry[]): Subject {
  const protocols = entries.map(
    (entry): Protocol => ({
      methods: entry.methods,
      immutable: entry.immutable,
      isStep: false,
      holds: matchersIn(file.program)(entry),
      declarationOf: file.calledBy,
    }),
  );
  return {
    foundIn: () => [],
    startsAt(node, isAwaited) {
      if (!mayBe(file, node, (type) => protocols.some(({ holds }) => holds(type)))) return [];
      const given = file.typeOf(node);
      const awaited = isAwaited ? file.checker.getAwaitedType(given) : undefined;
      return protocols.flatMap((protocol, index): Start[] => {
        const type = [given, awaited].find((one) => one && protocol.holds(one));
        const made = file.compilerNode(node) as ts.CallExpression | ts.NewExpression;
        if (!type || !makesBuilder(file.checker, protocol, made, type)) return [];
        // `knex.where(...)` both makes the builder and is its first call.
        const name = node.type === "CallExpression" ? calledName(node) : undefined;
        const { start } = entries[index] as Entry;
        const state = name && protocol.methods.has(name) ? start.after(name) : start;
        return state ? [{ protocol, state, mustFinish: true }] : [];
      });
    },
  };
}

const matchersIn = memoize((program: ts.Program) =>
  memoize(({ specifiers, methods }: Entry) => {
    const checker = program.getTypeChecker();
    const isNamed = (symbol: ts.Symbol | undefined): boolean =>
      !!symbol && specifiers.some((specifier) => isSpecified(symbol, specifier, program));

    // Drizzle's builders are `Omit<PgDeleteBase, "where">`, whose methods still say where they are from.
    const hasNamedMethod = (type: ts.Type): boolean =>
      [...methods].some((method) => {
        const owner = checker.getPropertyOfType(type, method)?.declarations?.[0]?.parent;
        const name = owner && ts.getNameOfDeclaration(owner as ts.Declaration);
        return !!name && isNamed(checker.getSymbolAtLocation(name));
      });

    const holds = memoize((type: ts.Type): boolean => {
      if (isNamed(type.aliasSymbol)) return true;
      if (type.isUnion()) return alternativesOf(type).some(holds);
      if (type.isIntersection()) return type.types.some(holds);
      if (type.flags & ts.TypeFlags.Instantiable) {
        const constraint = checker.getBaseConstraintOfType(type);
        return !!constraint && constraint !== type && holds(constraint);
      }
      if (!(type.flags & ts.TypeFlags.Object)) return false;
      const { objectFlags } = type as ts.ObjectType;
      if (objectFlags & ts.ObjectFlags.Mapped) return hasNamedMethod(type);
      // The class itself has the same symbol as its instances.
      if (objectFlags & ts.ObjectFlags.Anonymous) return false;
      return [type, ...basesOf(checker, type)].some((one) => isNamed(one.getSymbol()));
    });
    return holds;
  }),
);
