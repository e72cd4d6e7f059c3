import ts from "typescript";
import { type Variable, variablesIn } from "../../flow/state/references.js";
import type { Guard } from "../../flow/subject.js";
import {
  type Callback,
  calledName,
  contains,
  isCallback,
  methodOf,
  type Node,
  unitOf,
  unwrapped,
  userOf,
} from "../../syntax.js";
import type { TypedFile } from "../../types/typed-file.js";

// A filter is often put together in steps, as by `if (id) filters.push(...)`. This works out when
// none of the steps is taken. Any other mention of the variable may fill it or test it, so that
// gives `false`.

/** Says when the value that a step adds is empty. */
export interface Emptiness {
  readonly file: TypedFile;
  whenEmpty(node: Node): Guard;
  whenAllEmpty(nodes: readonly Node[]): Guard;
  whenNoItems(list: Node): Guard;
  either(test: Node, ifYes: Guard, ifNo: Guard): Guard;
}

/** When nothing is put in a variable between its declaration and `use`. */
export function whenUnfilled(
  filters: Emptiness,
  variable: Variable,
  declaration: Node,
  use: Node,
): Guard {
  const mentions = variable.references
    .filter(({ init, identifier }) => !init && identifier !== use && !isOnlyRead(identifier))
    .map(({ identifier }) => identifier)
    .filter((one) => one.range[0] < use.range[0] || unitOf(one) !== unitOf(use));
  if (mentions.length === 0) return unitOf(declaration) === unitOf(use) || isConstant(declaration);
  const block = declaration.parent;
  if (block?.type !== "BlockStatement" && block?.type !== "Program") return false;
  const isBetween = ({ range }: Node): boolean =>
    range[0] >= declaration.range[1] && range[1] <= use.range[0];
  const steps = (block.body as Node[]).filter(isBetween);
  if (!mentions.every((one) => steps.some((step) => contains(step, one)))) return false;
  return new Fills(filters, mentions).whenAllSkip(steps);
}

/** When a callback makes no call on the builder that it gets, as its parameter or as `this`. */
export function whenCallbackSkips(filters: Emptiness, { params, body }: Callback): Guard {
  const { source } = filters.file;
  const variable = params[0] && variablesIn(source).get(params[0]);
  const mentions = [
    ...(variable?.references.map(({ identifier }) => identifier) ?? []),
    ...source
      .getTokens(body)
      .flatMap(
        ({ value, range }) => (value === "this" && source.getNodeByRangeIndex(range[0])) || [],
      ),
  ];
  const steps = mentions.filter((one) => userOf(one).type !== "ReturnStatement");
  if (steps.length === 0) return false;
  return new Fills(filters, steps).whenAllSkip(body.type === "BlockStatement" ? body.body : [body]);
}

function isConstant(declaration: Node): boolean {
  const isExported = declaration.parent?.type === "ExportNamedDeclaration";
  return declaration.type === "VariableDeclaration" && declaration.kind === "const" && !isExported;
}

/** As the filter of another query. */
function isOnlyRead(mention: Node): boolean {
  const user = userOf(mention);
  const call = user.type === "SpreadElement" ? user.parent : user;
  return call.type === "CallExpression" && ["where", "and", "or"].includes(calledName(call) ?? "");
}

class Fills {
  readonly #filters: Emptiness;
  readonly #mentions: readonly Node[];

  constructor(filters: Emptiness, mentions: readonly Node[]) {
    this.#filters = filters;
    this.#mentions = mentions;
  }

  /** What the other statements rule out is known from the paths that reach the filter. */
  whenAllSkip(steps: readonly Node[]): Guard {
    return { all: steps.filter((step) => this.#isIn(step)).map((step) => this.#whenSkips(step)) };
  }

  #isIn(node: Node): boolean {
    return this.#mentions.some((one) => contains(node, one));
  }

  /** When a piece of code runs to its end and adds nothing. */
  #whenSkips(written: Node | null): Guard {
    if (!written) return true;
    const node = unwrapped(written);
    switch (node.type) {
      case "BlockStatement":
        return { all: node.body.map((statement) => this.#whenSkips(statement)) };
      case "ExpressionStatement":
        return this.#whenSkips(node.expression);
      case "IfStatement":
      case "ConditionalExpression":
        return this.#either(node.test, node.consequent, node.alternate);
      case "LogicalExpression":
        return node.operator === "&&" && this.#either(node.left, node.right, null);
      case "ForOfStatement":
        return !this.#isIn(node) || this.#filters.whenNoItems(node.right);
      case "AssignmentExpression":
        if (!this.#isIn(node)) return true;
        return this.#mentions.includes(node.left) && this.#filters.whenEmpty(node.right);
      case "CallExpression": {
        if (!this.#isIn(node)) return !(this.#filters.file.typeOf(node).flags & ts.TypeFlags.Never);
        const owner = methodOf(node)?.object;
        if (owner && calledName(node) === "forEach" && isCallback(node.arguments[0])) {
          return !this.#isIn(owner) && this.#filters.whenNoItems(owner);
        }
        const isPush = !!owner && this.#mentions.includes(owner) && calledName(node) === "push";
        return isPush && this.#filters.whenAllEmpty(node.arguments);
      }
      default:
        return node.type === "VariableDeclaration" && !this.#isIn(node);
    }
  }

  #either(test: Node, ifYes: Node, ifNo: Node | null): Guard {
    if (this.#isIn(test)) return false;
    return this.#filters.either(test, this.#whenSkips(ifYes), this.#whenSkips(ifNo));
  }
}
