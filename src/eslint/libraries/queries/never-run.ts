import type ts from "typescript";
import { variablesIn } from "../../flow/state/references.js";
import { usageOf } from "../../flow/state/usage.js";
import { mayGiveShared } from "../../subjects/shared-builders.js";
import {
  type Call,
  calledName,
  callOn,
  contains,
  isAwaitedList,
  methodOf,
  type Node,
  returnerOf,
  userOf,
} from "../../syntax.js";
import { mayBe } from "../../types/declared.js";
import type { TypedFile } from "../../types/typed-file.js";
import { isUnused } from "../../unused-results.js";

// To be run on no path, a query must have no use at all that could run it. So this follows its uses,
// and needs no paths.

/** How a library's writes are built and run. */
export interface Writes {
  isQuery(type: ts.Type): boolean;
  /** The methods that run a query, or give it to code that may. With `then`, so does `await`. */
  readonly runs: readonly string[];
  /** If one type serves for reads too: the methods that make a query a write. */
  readonly writers?: readonly string[];
}

/** The last call of each write that is built among `nodes`, and never run. */
export function neverRun(nodes: readonly Node[], file: TypedFile, writes: Writes): Call[] {
  const { isQuery, writers } = writes;
  const found = nodes.flatMap((first) => {
    if (first.type !== "CallExpression" || !mayBe(file, first, isQuery)) return [];
    const receiver = methodOf(first)?.object;
    if (receiver && mayBe(file, receiver, isQuery) && isQuery(file.typeOf(receiver))) return [];
    const uses = new QueryUses(file, writes.runs);
    if (uses.mayRun(first, first, false)) return [];
    const isWrite = !writers || writers.some((name) => uses.names.has(name));
    if (!isWrite || !uses.ends.every((end) => isQuery(file.typeOf(end)))) return [];
    const made = file.compilerNode(first) as ts.CallExpression;
    const isShared = mayGiveShared(file.checker, isQuery, made, file.typeOf(first));
    return isShared ? [] : uses.ends.reduce(later);
  });
  return [...new Set(found)];
}

const later = (one: Call, other: Call): Call => (other.range[1] > one.range[1] ? other : one);

class QueryUses {
  readonly #file: TypedFile;
  readonly #runs: readonly string[];
  readonly #variables = new Set<object>();
  /** The methods that are called on the query. */
  readonly names = new Set<string | undefined>();
  /** The calls after which it is dropped. */
  readonly ends: Call[] = [];

  constructor(file: TypedFile, runs: readonly string[]) {
    this.#file = file;
    this.#runs = runs;
  }

  /**
   * Whether any use of `node`, whose value is the result of `last`, may run the query. Once it has
   * been awaited in vain, its author takes it for a result, and to pass that on runs nothing.
   */
  mayRun(node: Node, last: Call, wasAwaited: boolean): boolean {
    this.names.add(calledName(last));
    const next = callOn(node);
    if (next) {
      const name = calledName(next);
      return !name || this.#runs.includes(name) || this.mayRun(next, next, wasAwaited);
    }
    const user = userOf(node);
    const isThenable = this.#runs.includes("then");
    if (user.type === "AwaitExpression") return isThenable || this.mayRun(user, last, true);
    if (user.type === "VariableDeclarator") return this.#mayRunIn(user.id, last, wasAwaited);
    if (user.type === "AssignmentExpression" && contains(user.right, node)) {
      return this.#mayRunIn(user.left, last, wasAwaited) || this.mayRun(user, last, wasAwaited);
    }
    if (isChosenBy(user, node)) return this.mayRun(user, last, wasAwaited);
    this.ends.push(last);
    if (isAwaitedElsewhere(node)) return isThenable;
    return !wasAwaited && !this.#isDropped(node);
  }

  #mayRunIn(target: Node, last: Call, wasAwaited: boolean): boolean {
    const variable = variablesIn(this.#file.source).get(target);
    if (!variable || usageOf(variable).sharedFrom === 0) {
      this.ends.push(last);
      return !wasAwaited;
    }
    if (this.#variables.has(variable)) return false;
    this.#variables.add(variable);
    this.ends.push(last);
    const reads = variable.references.filter((one) => one.isRead());
    return reads.some(({ identifier }) => this.mayRun(identifier, last, wasAwaited));
  }

  #isDropped(node: Node): boolean {
    const user = userOf(node);
    // `void query.del()` is meant to run with no one waiting for it, and does not.
    if (user.type === "UnaryExpression")
      return user.operator === "void" && node.type === "CallExpression";
    const loop = callThatGets(node);
    const name = loop && calledName(loop);
    if (loop && name === "map") return isUnused(this.#file.source, loop);
    return name === "forEach" || user.type === "ExpressionStatement";
  }
}

function isChosenBy(user: Node, node: Node): boolean {
  if (user.type === "ConditionalExpression") return !contains(user.test, node);
  return user.type === "LogicalExpression";
}

/** The call that is given the callback which returns `node`. An `async` one awaits it first. */
function callThatGets(node: Node, orAsync = false): Call | undefined {
  const callback = returnerOf(node);
  const call = callback && (orAsync || !callback.async) ? userOf(callback) : undefined;
  return call?.type === "CallExpression" ? call : undefined;
}

/** In `Promise.all`, or as the result of the callback of `transaction().execute()`. */
function isAwaitedElsewhere(node: Node): boolean {
  const user = userOf(node);
  if (user.type === "ArrayExpression") return isAwaitedList(user);
  const call = callThatGets(node, true);
  if (!call) return false;
  if (calledName(call) === "map") return isAwaitedList(call);
  const receiver = methodOf(call)?.object;
  return (
    receiver?.type === "CallExpression" &&
    calledName(receiver) === "transaction" &&
    calledName(call) === "execute"
  );
}
