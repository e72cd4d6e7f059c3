import type { Dropped } from "../flow/findings.js";
import type { Protocol } from "../flow/subject.js";
import { makesBuilder } from "../subjects/makers.js";
import type { Call } from "../syntax.js";
import { bodyOf } from "../types/bodies.js";
import type { TypedFile } from "../types/typed-file.js";

// What the ready orders for resources share.

/** Ends the sentence "This client is not released ...". */
export function whenLeaked({ lostAt }: Dropped): string {
  if (!lostAt) return "on every path";
  const place = `on line ${lostAt.loc.start.line}`;
  switch (lostAt.type) {
    case "AwaitExpression":
    case "ForOfStatement":
      return `if the await ${place} rejects`;
    case "ThrowStatement":
      return `before the throw ${place}`;
    case "ReturnStatement":
      return `before the return ${place}`;
    case "AssignmentExpression":
    case "VariableDeclarator":
      return `before the assignment ${place} replaces it`;
    default:
      return `if the promise ${place} rejects`;
  }
}

/** An application's own `connect()` or `startSpan()` may keep what it returns, and finish it later. */
export function returnsItsOwn(call: Call, file: TypedFile, protocol: Protocol): boolean {
  if (!bodyOf(file.calledBy(call))) return true;
  const type = file.checker.getAwaitedType(file.typeOf(call));
  if (!type || !protocol.holds(type)) return false;
  return makesBuilder(file.checker, protocol, file.compilerNode(call), type);
}
