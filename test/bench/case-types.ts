// Source texts for the type cost of a SQL `case` of six calls, where each chain has its own result
// type: Kysely's own builders, and one class with the same signatures under an order.

export const chains = 50;

const schema = `
import type { ComparisonOperatorExpression, Expression, ExpressionBuilder, ExpressionWrapper,
  KyselyTypeError, OperandValueExpressionOrList, ReferenceExpression } from "kysely";
type ExtractTypeFromValueExpression<E> = E extends Expression<infer Value> ? Value : never;
interface Schema { person: { id: number; name: string; age: number } }`;

const ordered = `${schema}
import { type Becomes, fluent, type Next } from "stepchain";
declare class Case<DB, TB extends keyof DB, W = unknown, O = never, Otherwise = null> {
  #private;
  when<RE extends ReferenceExpression<DB, TB>, VE extends OperandValueExpressionOrList<DB, TB, RE>>(
    lhs: unknown extends W ? RE : KyselyTypeError<"no value">, op: ComparisonOperatorExpression, rhs: VE): Next<this>;
  when(expression: Expression<W>): Next<this>;
  when(value: unknown extends W ? KyselyTypeError<"needs a value"> : W): Next<this>;
  then<E extends Expression<unknown>>(expression: E): Becomes<this, Case<DB, TB, W, O | ExtractTypeFromValueExpression<E>>>;
  then<V>(value: V): Becomes<this, Case<DB, TB, W, O | V>>;
  else<E extends Expression<unknown>>(expression: E): Becomes<this, Case<DB, TB, W, O, ExtractTypeFromValueExpression<E>>>;
  else<V>(value: V): Becomes<this, Case<DB, TB, W, O, V>>;
  end(): ExpressionWrapper<DB, TB, O | Otherwise>;
}
const start = fluent(Case<Schema, "person">, "(when then)+ else? end", { immutable: true });`;

const kysely = `${schema}
declare const eb: ExpressionBuilder<Schema, "person">;
const start = () => eb.case();`;

const chain = (at) =>
  `start().when("age", "<", ${at}).then("a${at}" as const).when("name", "=", "b").then("b${at}" as const).else("c${at}" as const).end();`;

/** The baseline has one chain, so that what all chains share is not counted. */
function program(head) {
  const baseline = `${head}\n${chain(chains)}`;
  const more = Array.from({ length: chains }, (_, at) => chain(at));
  return { baseline, source: `${baseline}\n${more.join("\n")}` };
}

export const orderedCases = program(ordered);
export const kyselyCases = program(kysely);
