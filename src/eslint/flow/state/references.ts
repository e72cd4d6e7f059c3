import type { TSESLint } from "@typescript-eslint/utils";
import { memoize } from "../../memoize.js";
import { contains, memberName, type Node, unitOf, unwrapped } from "../../syntax.js";

export type Variable = TSESLint.Scope.Variable;

/** What can refer to a builder: a variable, a field such as `this.socket`, or an expression's value. */
export interface Reference {
  readonly id: number;
  readonly kind: "variable" | "field" | "value";
  readonly variable?: Variable;
  /** For `a.b`, the reference `a`. */
  readonly owner?: Reference;
}

let lastId = 0;

function newReference(parts: Omit<Reference, "id">): Reference {
  lastId += 1;
  return { id: lastId, ...parts };
}

/** Holds an expression's value until the code around it has used it. */
export const resultReference = memoize((_node: Node): Reference => newReference({ kind: "value" }));

const referenceFor = memoize((variable: Variable) => newReference({ kind: "variable", variable }));
const fieldsOf = memoize((_owner: Reference) => new Map<string, Reference>());
const thisIn = memoize((_scope: Node) => newReference({ kind: "field" }));

export const variablesIn = memoize((source: Readonly<TSESLint.SourceCode>) => {
  const variables = new Map<Node, Variable>();
  for (const scope of source.scopeManager?.scopes ?? []) {
    for (const variable of scope.variables) {
      for (const name of variable.identifiers) variables.set(name, variable);
      for (const { identifier } of variable.references) variables.set(identifier, variable);
    }
  }
  return variables;
});

/** The places that read the variable which `name` names. */
export function readsOf(source: Readonly<TSESLint.SourceCode>, name: Node): Node[] {
  const references = variablesIn(source).get(name)?.references ?? [];
  return references.filter((one) => one.isRead()).map(({ identifier }) => identifier);
}

/** The variable or field that an expression names, if it names one. */
export function referenceOf(
  source: Readonly<TSESLint.SourceCode>,
  name: Node,
): Reference | undefined {
  const node = unwrapped(name);
  if (node.type === "ThisExpression") return thisIn(unitOf(node));
  if (node.type === "Identifier") {
    const variable = variablesIn(source).get(node);
    return variable && referenceFor(variable);
  }
  if (node.type !== "MemberExpression") return undefined;
  const owner = referenceOf(source, node.object);
  const field = memberName(node);
  return owner && field !== undefined ? fieldOf(owner, field) : undefined;
}

export function fieldOf(owner: Reference, name: string): Reference {
  const fields = fieldsOf(owner);
  const field = fields.get(name) ?? newReference({ kind: "field", owner });
  fields.set(name, field);
  return field;
}

/** Whether `part` is `whole`, or a field of it at any depth. */
export function isPartOf(part: Reference, whole: Reference): boolean {
  return part === whole || (!!part.owner && isPartOf(part.owner, whole));
}

export function isMentionedIn({ variable, owner }: Reference, node: Node): boolean {
  if (!variable) return !!owner;
  return variable.references.some(({ identifier }) => contains(node, identifier));
}
