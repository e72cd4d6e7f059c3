import type { TSESTree } from "@typescript-eslint/utils";

// Questions about ESLint's tree that need no types.

export type Node = TSESTree.Node;
export type Call = TSESTree.CallExpression;
/** A call, or the reading of a property that an order names. */
export type CallOrRead = Call | TSESTree.MemberExpression;
export type Callback = TSESTree.ArrowFunctionExpression | TSESTree.FunctionExpression;
export type AnyFunction = Callback | TSESTree.FunctionDeclaration;

type Wrapper =
  | TSESTree.ChainExpression
  | TSESTree.TSAsExpression
  | TSESTree.TSNonNullExpression
  | TSESTree.TSSatisfiesExpression
  | TSESTree.TSTypeAssertion;

const wrappers = new Set([
  "ChainExpression",
  "TSAsExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
]);

/** Whether a node has the value of the expression inside it, as `x!` and `x as T` do. */
export function isWrapper(node: Node): node is Wrapper {
  return wrappers.has(node.type);
}

export function unwrapped(node: Node): Node {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** The node that takes an expression's value. */
export function userOf(node: Node): Node {
  const parent = node.parent as Node;
  return isWrapper(parent) ? userOf(parent) : parent;
}

export function isCallback(node: Node | undefined): node is Callback {
  return node?.type === "ArrowFunctionExpression" || node?.type === "FunctionExpression";
}

export function isFunction(node: Node): node is AnyFunction {
  return node.type === "FunctionDeclaration" || isCallback(node);
}

export function isLoop(node: Node): boolean {
  return /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type);
}

/** An exception jumps from the `throw`, the `await` or the call that raises it. */
export function isException(jump: Node): boolean {
  return /^(ThrowStatement|AwaitExpression|ForOfStatement|CallExpression)$/.test(jump.type);
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

/** `a.b` and `a["b"]` give "b". `a[b]` gives nothing. */
export function memberName({ computed, property }: TSESTree.MemberExpression): string | undefined {
  if (property.type === "Literal") return String(property.value);
  if (property.type === "PrivateIdentifier") return `#${property.name}`;
  return !computed && property.type === "Identifier" ? property.name : undefined;
}

function calleeOf(call: CallOrRead | TSESTree.NewExpression): Node {
  return call.type === "MemberExpression" ? call : unwrapped(call.callee);
}

export function argumentsOf(call: CallOrRead): readonly Node[] {
  return call.type === "MemberExpression" ? [] : call.arguments;
}

/** The `a.b` of `a.b()`. */
export function methodOf(call: CallOrRead): TSESTree.MemberExpression | undefined {
  const callee = calleeOf(call);
  return callee.type === "MemberExpression" ? callee : undefined;
}

/** The name after the dot, or that of the function. */
export function calledName(call: CallOrRead | TSESTree.NewExpression): string | undefined {
  const callee = calleeOf(call);
  if (callee.type === "MemberExpression") return memberName(callee);
  return callee.type === "Identifier" ? callee.name : undefined;
}

/** The call, if any, that is made on the value of `node`. */
export function callOn(node: Node): Call | undefined {
  const member = userOf(node);
  if (member.type !== "MemberExpression" || unwrapped(member.object) !== node) return undefined;
  const call = userOf(member);
  return call.type === "CallExpression" && methodOf(call) === member ? call : undefined;
}

/** The calls that follow an expression in its chain. */
export function callsOn(node: Node): Call[] {
  const calls: Call[] = [];
  for (let call = callOn(node); call; call = callOn(call)) calls.push(call);
  return calls;
}

/** `query.where(a).limit(b)` -> `query`, and the two calls. For `select(a).limit(b)`, it is `select`. */
export function chainOf(written: Node): { root: Node; calls: Call[] } {
  const node = unwrapped(written);
  if (node.type !== "CallExpression") return { root: node, calls: [] };
  const { root, calls } = chainOf(methodOf(node)?.object ?? node.callee);
  return { root, calls: [...calls, node] };
}

/** The function that returns an expression, if any does. */
export function returnerOf(node: Node): AnyFunction | undefined {
  const user = userOf(node);
  if (user.type === "ArrowFunctionExpression") return contains(user.body, node) ? user : undefined;
  let outer = user.type === "ReturnStatement" ? user.parent : undefined;
  while (outer && !isFunction(outer)) outer = outer.parent;
  return outer;
}

/** What a callback returns at its end. */
export function lastResultOf({ body }: Callback): Node | undefined {
  if (body.type !== "BlockStatement") return body;
  const last = body.body.at(-1);
  return (last?.type === "ReturnStatement" && last.argument) || undefined;
}

/** What to underline: in a chain of many lines, only the method's name. */
export function focusOf(node: Node): Node {
  const hasName = node.type === "CallExpression" || node.type === "MemberExpression";
  return (hasName && methodOf(node)?.property) || node;
}

/** Whether an expression is part of what an `if`, a loop, a `switch` or an operator decides by. */
export function isTested(node: Node): boolean {
  const user = userOf(node);
  if ("test" in user) return !!user.test && contains(user.test, node);
  if (user.type === "SwitchStatement") return true;
  if (user.type === "LogicalExpression") return contains(user.left, node) || isTested(user);
  return /^(Unary|Binary|Await|Member)Expression$/.test(user.type) && isTested(user);
}

export const promiseMethods: readonly string[] = ["then", "catch", "finally"];

/** The `work()` of `work().then(...)`, `work().catch(...)` and `work().finally(...)`. */
export function promiseOf(node: Node | undefined): Node | undefined {
  if (node?.type !== "CallExpression" || !promiseMethods.includes(calledName(node) ?? "")) return;
  const promise = methodOf(node)?.object;
  return promise && unwrapped(promise);
}

const perItem = new Set(["forEach", "map", "flatMap"]);

/** The helpers of a step that run their second argument, and how often. */
export const callbackHelpers: ReadonlyMap<string | undefined, "if" | "ifDefined" | "each"> =
  new Map([
    ["$if", "if"],
    ["$ifDefined", "ifDefined"],
    ["$each", "each"],
  ] as const);

/** How a function is run by the very call that it is written in, if it is known to be. */
export function runsInPlace(node: Node): "once" | "if" | "ifDefined" | "each" | undefined {
  if (!isCallback(node) || node.async || node.generator) return undefined;
  const call = userOf(node);
  if (call.type !== "CallExpression") return undefined;
  if (unwrapped(call.callee) === node) return "once";
  const name = methodOf(call) && calledName(call);
  if (call.arguments[0] === node) return perItem.has(name ?? "") ? "each" : undefined;
  return call.arguments[1] === node ? callbackHelpers.get(name) : undefined;
}

/** The list of `Promise.all([...])` and its like. */
export function isAwaitedList(list: Node): boolean {
  const user = userOf(list);
  if (user.type !== "CallExpression") return false;
  const owner = methodOf(user)?.object;
  const isOnPromise = owner?.type === "Identifier" && owner.name === "Promise";
  return isOnPromise && ["all", "allSettled", "any", "race"].includes(calledName(user) ?? "");
}

/** The function, class or file whose run a node is part of. Each is analysed by itself. */
export function unitOf(node: Node): Node {
  const { parent } = node;
  if (!parent) return node;
  const isUnit = parent.type === "ClassBody" || (isFunction(parent) && !runsInPlace(parent));
  return isUnit ? parent : unitOf(parent);
}
