import type { TSESTree } from "@typescript-eslint/utils";
import { isNullishLiteral } from "../../flow/state/conditions.js";
import { type Variable, variablesIn } from "../../flow/state/references.js";
import type { Guard } from "../../flow/subject.js";
import { type Call, calledName, memberName, methodOf, type Node, unwrapped } from "../../syntax.js";
import type { TypedFile } from "../../types/typed-file.js";
import { type Emptiness, whenUnfilled } from "./fills.js";
import { Inputs } from "./inputs.js";

/**
 * Works out when a filter is none: `undefined`, or a list or an object with no condition in it.
 * `id ? eq(users.id, id) : undefined` gives the guard "`id` is falsy".
 */
export class EmptyFilters implements Emptiness {
  readonly file: TypedFile;
  readonly #inputs: Inputs;
  readonly #operandsOf: (call: Call) => readonly Node[] | undefined;
  /** The variables that are being worked out. In `filter = and(filter, other)`, it was empty. */
  readonly #open = new Set<Variable>();

  /**
   * `where` takes the filter. `operandsOf` knows the library's `and(a, b)`, which is empty if all its
   * operands are.
   */
  constructor(
    file: TypedFile,
    where: Call,
    operandsOf: (call: Call) => readonly Node[] | undefined = () => undefined,
  ) {
    this.file = file;
    this.#inputs = new Inputs(file, where);
    this.#operandsOf = operandsOf;
  }

  whenEmpty(written: Node): Guard {
    const node = unwrapped(written);
    // With `filter!`, the author vouches for it. After `and(...)`, the `!` only serves the compiler.
    if (written.type === "TSNonNullExpression" && node.type !== "CallExpression") return false;
    if (isNullishLiteral(node)) return true;
    switch (node.type) {
      case "Identifier":
        return this.#ofVariable(node);
      case "MemberExpression":
        return this.#ofInput(node);
      case "SpreadElement":
        return this.whenEmpty(node.argument);
      case "ArrayExpression":
        return this.whenAllEmpty(node.elements.filter((one) => one !== null));
      case "ObjectExpression":
        return this.whenAllEmpty(node.properties);
      case "ConditionalExpression":
        return this.either(
          node.test,
          this.whenEmpty(node.consequent),
          this.whenEmpty(node.alternate),
        );
      case "LogicalExpression":
        return node.operator === "&&"
          ? this.either(node.left, this.whenEmpty(node.right), true)
          : this.whenAllEmpty([node.left, node.right]);
      case "CallExpression":
        return this.#ofCall(node);
      default:
        return false;
    }
  }

  whenAllEmpty(nodes: readonly Node[]): Guard {
    return { all: nodes.map((node) => this.whenEmpty(node)) };
  }

  /** The guard that is `ifYes` where a test passes, and `ifNo` where it fails. */
  either(test: Node, ifYes: Guard, ifNo: Guard): Guard {
    // `list.length ? and(...list) : undefined` is empty only if the list can be.
    const list = listCountedBy(test);
    const isPossible = list ? this.whenEmpty(list) : this.#inputs.canGoEitherWay(test);
    const ways = [{ all: [{ test, is: true }, ifYes] }, { all: [{ test, is: false }, ifNo] }];
    return { all: [isPossible, { any: ways }] };
  }

  #ofCall(call: Call): Guard {
    const operands = this.#operandsOf(call);
    if (operands) return this.whenAllEmpty(operands);
    const list = methodOf(call)?.object;
    const name = calledName(call) ?? "";
    if (!list) return false;
    if (name === "filter") return this.whenEmpty(list);
    if (name === "map" || name === "flatMap") return this.whenNoItems(list);
    const isView = ["keys", "values", "entries"].includes(name) && call.arguments[0];
    return isView ? this.whenNoItems(isView) : false;
  }

  /** For a list that gives a condition for each item, whatever the item is. */
  whenNoItems(list: Node): Guard {
    const node = unwrapped(list);
    const variable = variablesIn(this.file.source).get(node);
    const value = unwrapped((variable && declaratorOf(variable)?.init) ?? node);
    if (value.type === "ArrayExpression" && value.elements.length > 0) return false;
    // What has been fetched may be no rows.
    return value.type === "AwaitExpression" ? this.#inputs.whenEmpty(node) : this.whenEmpty(node);
  }

  #ofInput(node: Node): Guard {
    return this.#inputs.isGiven(node) && this.#inputs.whenEmpty(node);
  }

  #ofVariable(use: TSESTree.Identifier): Guard {
    const variable = variablesIn(this.file.source).get(use);
    if (!variable) return false;
    if (this.#open.has(variable)) return true;
    const declarator = declaratorOf(variable);
    if (!declarator) return this.#ofInput(use);
    this.#open.add(variable);
    const atFirst = !declarator.init || this.whenEmpty(declarator.init);
    const guard = atFirst && {
      all: [atFirst, whenUnfilled(this, variable, declarator.parent, use)],
    };
    this.#open.delete(variable);
    return guard;
  }
}

/** The `name = value` or the bare `name` of a `let` or a `const`. */
function declaratorOf({ defs }: Variable): TSESTree.VariableDeclarator | undefined {
  const node = defs[0]?.node;
  if (node?.type !== "VariableDeclarator" || node.id.type !== "Identifier") return undefined;
  const isItem = /^For(Of|In)Statement$/.test(node.parent.parent.type);
  return node.parent.declare || isItem ? undefined : node;
}

/** The `list` of `list.length > 0` or `!list.length`. */
function listCountedBy(written: Node): Node | undefined {
  const test = unwrapped(written);
  if (test.type === "UnaryExpression") return listCountedBy(test.argument);
  if (test.type === "BinaryExpression") return listCountedBy(test.left);
  return test.type === "MemberExpression" && memberName(test) === "length"
    ? test.object
    : undefined;
}
