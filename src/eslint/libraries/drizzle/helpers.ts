import ts from "typescript";
import { type Call, type Node, userOf } from "../../syntax.js";
import { bare, bodyOf, returnedBy, valueIn } from "../../types/bodies.js";
import type { TypedFile } from "../../types/typed-file.js";

/** What is known of a query: the last filter that it always has, and what its chain begins with. */
interface Query {
  readonly filter: ts.Node | undefined;
  readonly root: ts.Node;
}

/** Reads the `where` that one of the program's own functions puts on the query that it returns. */
export class Helpers {
  readonly #file: TypedFile;
  readonly #uses: readonly string[];
  /** The bodies that are being read. This ends a recursive one. */
  readonly #open = new Set<ts.Node>();

  /** `uses` are the methods after which a query's filter is done with. */
  constructor(file: TypedFile, uses: readonly string[]) {
    this.#file = file;
    this.#uses = uses;
  }

  /** The filter on what a call returns, if it is a helper's. */
  filterOf(call: Call): ts.Node | undefined {
    return this.#throughHelper(this.#file.compilerNode(call))?.filter;
  }

  /** The filter that a helper adds to this very argument. */
  filterFor(argument: Node): ts.Node | undefined {
    const query = this.#returnedBy(this.#file.compilerNode(userOf(argument)));
    return query?.root === this.#file.compilerNode(argument) ? query.filter : undefined;
  }

  #throughHelper(call: ts.Node, body: ts.Node = call): Query | undefined {
    const query = this.#returnedBy(call);
    if (!query || query.root.parent !== call) return query;
    const given = this.#read(bare(query.root), body);
    return { filter: query.filter ?? given.filter, root: given.root };
  }

  /** If the chain begins with a parameter, its root is the argument of the call. */
  #returnedBy(call: ts.Node): Query | undefined {
    if (!ts.isCallExpression(call)) return undefined;
    const body = bodyOf(this.#file.checker.getResolvedSignature(call)?.declaration);
    if (!body || this.#open.has(body)) return undefined;
    this.#open.add(body);
    const queries = returnedBy(body).map((returned) => this.#read(returned, body));
    this.#open.delete(body);
    const [query] = queries;
    if (!query || queries.some(({ filter }) => !filter !== !query.filter)) return undefined;
    const { parameters } = body.parent as ts.SignatureDeclaration;
    const index = parameters.findIndex(({ name }) => name.getText() === query.root.getText());
    return { ...query, root: call.arguments[index] ?? query.root };
  }

  #read(node: ts.Node, body: ts.Node): Query {
    const fromHelper = this.#throughHelper(node, body);
    if (fromHelper) return fromHelper;
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const { name, expression } = node.expression;
      if (this.#uses.includes(name.text)) return { filter: undefined, root: node };
      const query = this.#read(bare(expression), body);
      return name.text === "where" ? { ...query, filter: node.arguments[0] } : query;
    }
    const value = valueIn(this.#file.checker, body, node);
    const query =
      value.end < node.pos ? this.#read(value, body) : { filter: undefined, root: node };
    // `query.where(a); return query;`, with or without `query =`
    const statement = (ts.isBlock(body) ? body.statements.filter(ts.isExpressionStatement) : [])
      .filter(({ end }) => end <= node.pos)
      .map(({ expression }) => (ts.isBinaryExpression(expression) ? expression.right : expression))
      .filter((one) => one.getText().startsWith(node.getText()) && /\.where\(/.test(one.getText()))
      .at(-1);
    return { ...query, filter: (statement && this.#read(statement, body).filter) ?? query.filter };
  }
}
