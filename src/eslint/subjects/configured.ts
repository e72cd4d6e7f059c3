import type ts from "typescript";
import type { Maker, Protocol, Start, Subject } from "../flow/subject.js";
import { calledName, callsOn, type Node } from "../syntax.js";
import { mayBe } from "../types/declared.js";
import { isFromPackage, maySeePackage } from "../types/packages.js";
import { matcherFor } from "../types/specifiers.js";
import type { TypedFile } from "../types/typed-file.js";
import type { Configured, Entry } from "./entries.js";
import { makesBuilder } from "./makers.js";
import { isStarter, startsInParameters } from "./started-by.js";

/** Whether an entry can find a fault in a file with these calls. If none can, no type is asked for. */
export function mayApply(entry: Entry, file: TypedFile, calls: readonly Node[]): boolean {
  const { specifiers, start, methods, ready } = entry;
  const isInSight = specifiers.some(
    (one) => typeof one === "string" || one.from !== "package" || maySeePackage(file, one.package),
  );
  const needsNoCall = !start.isWhole || methods.has("then") || !!ready?.callByOthers;
  return isInSight && (needsNoCall || calls.some((call) => isCallOfOrder(call, entry)));
}

function isCallOfOrder(node: Node, { methods }: Entry): boolean {
  return node.type === "CallExpression" && methods.has(calledName(node) ?? "");
}

/** The values of the types that the entries of `stepchain/order` name. */
export function configured(file: TypedFile, entries: readonly Entry[]): Subject {
  const protocols = entries.map((entry) => protocolOf(file, entry));

  /** `candidates` were chosen with no types, and declarations rule out most of the rest. */
  const startsAmong = (candidates: Configured[], node: Node, isAwaited: boolean): Start[] => {
    if (candidates.length === 0) return [];
    if (!mayBe(file, node, (type) => candidates.some(({ holds }) => holds(type)))) return [];
    return candidates.flatMap((protocol) => startsOf(file, protocol, node, isAwaited));
  };

  return {
    givenTo: (callback) =>
      protocols.flatMap((protocol) => startsInParameters(file, protocol, callback)),
    foundIn(node, followed) {
      const candidates = protocols.filter(
        (protocol) => !followed.includes(protocol) && protocol.entry.ready?.startsIn?.(node),
      );
      return startsAmong(candidates, node, false);
    },
    startsAt(node, isAwaited, followed) {
      const candidates = protocols.filter((one) => mayStartAt(file, one, node, followed));
      return startsAmong(candidates, node, isAwaited);
    },
  };
}

function protocolOf(file: TypedFile, entry: Entry): Configured {
  const { methods, immutable, isResource, specifiers, startedBy, ready } = entry;
  return {
    entry,
    methods,
    immutable,
    isResource,
    isStep: false,
    holds: matcherFor(file.program, specifiers, [...methods]),
    declarationOf: file.calledBy,
    isBorrowedBy: (call) => !!ready?.isBorrowedBy?.(call, file),
    callByOthers: (value) => ready?.callByOthers?.(value, file),
    meaningOf(call) {
      // `trx.transaction()` gives a second transaction, and leaves `trx` as it is.
      const name = calledName(call) ?? "";
      return startedBy?.has(name) && !methods.has(name) ? "start" : ready?.meaningOf?.(call, file);
    },
  };
}

function mayStartAt(
  file: TypedFile,
  protocol: Configured,
  node: Maker,
  followed: readonly Protocol[],
): boolean {
  const { startedBy, ready } = protocol.entry;
  if (followed.includes(protocol)) {
    if (node.type !== "CallExpression" || protocol.meaningOf?.(node) !== "start") return false;
  }
  // There are many properties, and few give a new builder. So the code has to suggest that one does.
  if (node.type === "MemberExpression" && node.object.type !== "CallExpression") {
    if (!callsOn(node).some((call) => isCallOfOrder(call, protocol.entry))) return false;
  }
  if (ready?.startsIn) return node.type === "CallExpression" && ready.startsIn(node);
  return !startedBy || isStarter(file, protocol, node);
}

function startsOf(file: TypedFile, protocol: Configured, node: Node, isAwaited: boolean): Start[] {
  const { start, startedBy, ready } = protocol.entry;
  const given = file.typeOf(node);
  const awaited = isAwaited ? file.checker.getAwaitedType(given) : undefined;
  const type = [given, awaited].find((one) => one && protocol.holds(one));
  if (!type) return [];
  if (ready?.startsIn) {
    // A refused call ends its fact. The plain start goes on, to find a fault among the later calls.
    const made = node.type === "CallExpression" && ready.callByHelper?.(node, file);
    const states = made ? [start.after(made) ?? start, start] : [start];
    return states.map((state) => ({ protocol, state, mustFinish: false }));
  }
  const maker = file.compilerNode(node);
  const isTrusted = (made: ts.Node, declaration: ts.Node): boolean =>
    ready
      ? made === maker && !!ready.isNewByType?.(node, file)
      : givesNew(protocol.entry, declaration);
  const isNew = startedBy || makesBuilder(file.checker, protocol, maker, type, isTrusted);
  if (!isNew) return [];
  // `knex.where(...)` both makes the builder and is its first call.
  const name = node.type === "CallExpression" ? calledName(node) : undefined;
  const state = name && protocol.methods.has(name) ? start.after(name) : start;
  return state ? [{ protocol, state, mustFinish: true }] : [];
}

/**
 * Whether a function with no body gives a new builder, although it is not beside the builder's type.
 * `express()` is in the package that the entry names. And if all that the order asks is to run the
 * builder, as for Prisma's generated `updateMany()`, no call can have come before.
 */
function givesNew({ packages, start }: Entry, declaration: ts.Node): boolean {
  if (packages.some((name) => isFromPackage(declaration, name))) return true;
  return !!start.after("then") && start.allowed().every((call) => start.after(call)?.isWhole);
}
