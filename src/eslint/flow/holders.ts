import type { TSESLint } from "@typescript-eslint/utils";
import { remembered } from "../remembered.js";
import {
  contains,
  isFunction,
  isLoop,
  memberName,
  type Node,
  runsInPlace,
  unwrapped,
} from "../syntax.js";

export type Variable = TSESLint.Scope.Variable;

/** What can refer to a builder: a variable, a field such as `this.socket`, or an expression's value. */
export interface Holder {
  readonly id: number;
  readonly kind: "variable" | "field" | "value";
  readonly variable?: Variable;
  /** For `a.b`, the holder `a`. */
  readonly owner?: Holder;
}

let holders = 0;

function holder(parts: Omit<Holder, "id">): Holder {
  holders += 1;
  return { id: holders, ...parts };
}

/** Holds an expression's value until the code around it has used it. */
export const resultHolder = remembered((_node: Node): Holder => holder({ kind: "value" }));

const holderFor = remembered((variable: Variable) => holder({ kind: "variable", variable }));
const fieldsOf = remembered((_owner: Holder) => new Map<string, Holder>());
const thisIn = remembered((_scope: Node) => holder({ kind: "field" }));

export const variablesIn = remembered((source: Readonly<TSESLint.SourceCode>) => {
  const variables = new Map<Node, Variable>();
  for (const scope of source.scopeManager?.scopes ?? []) {
    for (const variable of scope.variables) {
      for (const name of variable.identifiers) variables.set(name, variable);
      for (const { identifier } of variable.references) variables.set(identifier, variable);
    }
  }
  return variables;
});

/** The variable or field that an expression names, if it names one. */
export function holderOf(source: Readonly<TSESLint.SourceCode>, name: Node): Holder | undefined {
  const node = unwrapped(name);
  if (node.type === "ThisExpression") return thisIn(unitOf(node));
  if (node.type === "Identifier") {
    const variable = variablesIn(source).get(node);
    return variable && holderFor(variable);
  }
  if (node.type !== "MemberExpression") return undefined;
  const owner = holderOf(source, node.object);
  const field = memberName(node);
  return owner && field !== undefined ? fieldOf(owner, field) : undefined;
}

export function fieldOf(owner: Holder, name: string): Holder {
  const fields = fieldsOf(owner);
  const field = fields.get(name) ?? holder({ kind: "field", owner });
  fields.set(name, field);
  return field;
}

/** Whether `part` is `whole`, or a field of it at any depth. */
export function isPartOf(part: Holder, whole: Holder): boolean {
  return part === whole || (!!part.owner && isPartOf(part.owner, whole));
}

export function isMentionedIn({ variable, owner }: Holder, node: Node): boolean {
  if (!variable) return !!owner;
  return variable.references.some(({ identifier }) => contains(node, identifier));
}

/** The function, class or file whose run a node is part of. Each is analysed by itself. */
export function unitOf(node: Node): Node {
  const { parent } = node;
  if (!parent) return node;
  const isUnit = parent.type === "ClassBody" || (isFunction(parent) && !runsInPlace(parent));
  return isUnit ? parent : unitOf(parent);
}

/** How a variable is used, as far as that matters to following it. */
export interface Usage {
  readonly unit: Node;
  /** From this offset in the file on, a closure or another module may use it. */
  readonly sharedFrom: number;
  /** Past this offset in the file, no path reads it. */
  readonly lastUse: number;
  readonly isReassigned: boolean;
  readonly isSetByClosure: boolean;
}

export const usageOf = remembered((variable: Variable): Usage => {
  const { identifiers, references, scope } = variable;
  const unit = unitOf(identifiers[0] ?? scope.block);
  const elsewhere = references.filter(({ identifier }) => unitOf(identifier) !== unit);
  const closures = elsewhere.map(({ identifier }) => closureAround(identifier, unit));
  const starts = closures.map((one) => (one.type === "FunctionDeclaration" ? 0 : one.range[0]));
  const reads = references.filter((one) => one.isRead());
  const isTypeQueried = references.some((one) => one.identifier.parent.type === "TSTypeQuery");
  return {
    unit,
    sharedFrom: isTypeQueried || isExported(variable) ? 0 : starts.reduce(earlier, Infinity),
    lastUse: reads.reduce((end, one) => Math.max(end, endOfUse(one.identifier, variable)), 0),
    isReassigned: references.some((one) => one.isWrite() && !one.init),
    isSetByClosure: elsewhere.some((one) => one.isWrite()),
  };
});

const earlier = (one: number, other: number): number => Math.min(one, other);

function isExported({ defs }: Variable): boolean {
  return defs.some(({ parent }) => parent?.parent?.type === "ExportNamedDeclaration");
}

function closureAround(node: Node, unit: Node): Node {
  const inner = unitOf(node);
  return inner.parent && unitOf(inner) !== unit ? closureAround(inner, unit) : inner;
}

/** A use in a loop or a callback can come again until that ends. */
function endOfUse(use: Node, { scope }: Variable): number {
  let end = use.range[1];
  for (let outer = use.parent; outer; outer = outer.parent) {
    if (outer === scope.block && !isLoop(outer)) break;
    if (isLoop(outer) || isFunction(outer)) end = outer.range[1];
  }
  return end;
}
