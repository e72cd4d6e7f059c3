import ts from "typescript";
import { memoize } from "../../memoize.js";
import {
  argumentsOf,
  type Call,
  type CallOrRead,
  callbackHelpers,
  calledName,
  isTested,
  methodOf,
  type Node,
  promiseMethods,
  runsInPlace,
  userOf,
} from "../../syntax.js";
import { callsOnThis, returnsNew } from "../../types/bodies.js";
import { packageOf } from "../../types/packages.js";
import {
  alternativesOf,
  isPlainFunction,
  isUntyped,
  type TypedFile,
} from "../../types/typed-file.js";
import { useByClosure } from "../../types/uses.js";
import type { Guard, Protocol } from "../subject.js";

// What a method does to a builder, as far as its declaration shows.

export interface Effect {
  /** The call of the order that it is. Any other method is passed over. */
  readonly call: string | undefined;
  /** Where this holds, the call is passed over. */
  readonly unless?: Guard | undefined;
  /** Whether the builder's state cannot be known afterwards. */
  readonly losesTrack: boolean;
  /**
   * `same` and `copy` are the builder and another one in the same state. `hidden` may have the
   * builder inside it, `part` is another object of the same library, and `value` is anything else.
   */
  readonly result: "same" | "copy" | "hidden" | "part" | "value";
}

const copiers = new Set(["clone", "copy", "fork", "$fork"]);
const stepEscapes = new Set(["$dynamic", "$unwrap"]);

export const effectsIn = memoize((file: TypedFile) =>
  memoize((node: CallOrRead) =>
    memoize((protocol: Protocol): Effect => {
      const meaning = node.type === "CallExpression" ? protocol.meaningOf?.(node) : undefined;
      if (typeof meaning === "string") {
        return { call: undefined, losesTrack: meaning === "unknown", result: "value" };
      }
      if (meaning) return { ...meaning, losesTrack: false, result: resultOf(file, node, protocol) };
      const name = calledName(node);
      const call = orderedCall(protocol, name);
      const losesTrack = !isOffered(file, node, protocol) || (!call && hides(file, node, protocol));
      return { call, losesTrack, result: losesTrack ? "value" : resultOf(file, node, protocol) };
    }),
  ),
);

function orderedCall({ methods }: Protocol, name = ""): string | undefined {
  if (methods.has(name)) return name;
  return promiseMethods.includes(name) && methods.has("then") ? "then" : undefined;
}

/** The compiler has already refused a call that a step lacks. */
function isOffered(file: TypedFile, node: CallOrRead, { isStep }: Protocol): boolean {
  const name = calledName(node);
  if (name === undefined) return false;
  if (!isStep) return true;
  const receiver = alternativesOf(file.typeOf(methodOf(node)?.object as Node));
  return receiver.every((type) => file.checker.getPropertyOfType(type, name));
}

/** Whether a method outside the order may make calls of it, or tells the program where it is. */
function hides(file: TypedFile, node: CallOrRead, protocol: Protocol): boolean {
  if (protocol.isStep && stepEscapes.has(calledName(node) ?? "")) return true;
  if (isStateQuery(file, node)) return true;
  if (protocol.isStep && argumentsOf(node).some(runsInPlace)) return false;
  const takesIt = (argument: Node): boolean =>
    isGivenBuilder(file, argument, protocol) && !onlyBorrows(file, argument, protocol);
  if (argumentsOf(node).some(takesIt)) return true;
  return !protocol.isStep && callsOnThis(protocol.declarationOf(node), protocol.methods);
}

/** After `if (socket.isOpen)`, the program knows more than the analysis does. */
export function isStateQuery(file: TypedFile, node: Node): boolean {
  if (userOf(node).type === "ExpressionStatement") return false;
  return isTested(node) || !!(file.typeOf(node).flags & ts.TypeFlags.BooleanLike);
}

/** Whether an argument is a callback that gets the builder, as that of Knex's `modify` does. */
function isGivenBuilder(file: TypedFile, argument: Node, { holds, isStep }: Protocol): boolean {
  if (argument.type === "Literal") return false;
  if (isStep && callbackHelpers.has(calledName(argument.parent as Call))) return true;
  const types = [file.wantedTypeOf(argument), file.typeOf(argument)];
  const signatures = types
    .flatMap((type) => (type ? alternativesOf(type) : []))
    .filter(isPlainFunction)
    .flatMap((type) => type.getCallSignatures());
  return signatures
    .flatMap(({ parameters, thisParameter }) => [...parameters, thisParameter])
    .some((parameter) => !!parameter && holds(file.checker.getTypeOfSymbol(parameter)));
}

/** The callback of `session.withTransaction(...)` gets the session, and seldom ends it. */
function onlyBorrows(file: TypedFile, callback: Node, protocol: Protocol): boolean {
  const { isResource, methods, holds } = protocol;
  if (!isResource || callback.type !== "ArrowFunctionExpression") return false;
  const borrower = { checker: file.checker, methods, moves: methods, holds };
  const body = file.compilerNode(callback.body);
  return callback.params.every(
    (one) => useByClosure(borrower, file.compilerNode(one), body) === "borrows",
  );
}

function resultOf(file: TypedFile, node: CallOrRead, protocol: Protocol): Effect["result"] {
  const user = userOf(node);
  if (user.type === "ExpressionStatement" && !protocol.immutable) return "value";
  const type = file.typeOf(node);
  if (isUntyped(type)) return protocol.isResource ? "value" : "hidden";
  if (protocol.holds(type)) return isCopy(file, node, protocol) ? "copy" : "same";
  const awaited = file.checker.getAwaitedType(type) ?? type;
  if (protocol.holds(awaited)) return user.type === "AwaitExpression" ? "same" : "hidden";
  const declared = awaited.getSymbol()?.declarations?.[0];
  const method = protocol.declarationOf(node);
  const isPart =
    !protocol.isStep && declared && method && packageOf(declared) === packageOf(method);
  return isPart ? "part" : "value";
}

function isCopy(file: TypedFile, node: CallOrRead, protocol: Protocol): boolean {
  if (copiers.has(calledName(node) ?? "")) return true;
  return returnsNew(file.checker, protocol.declarationOf(node));
}
